// What the frame does without the server. This loads before the page is painted, so the wrong theme never flashes.
const root = document.documentElement;
function ensureTheme() {
  root.dataset.theme ??= localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
}
ensureTheme();

// When a page redirects as it opens, Blazor patches in the next one's markup, which has no theme.
new MutationObserver(ensureTheme).observe(root, { attributeFilter: ["data-theme"] });

// The server calls this a moment after a page has opened, and by then the user may be typing in it.
globalThis.focusContent = () => {
  const main = document.querySelector("main");
  if (!main.contains(document.activeElement)) {
    main.focus({ preventScroll: true });
  }
};

globalThis.openDialog = (dialog) => dialog?.showModal();
globalThis.closeDialog = (dialog) => dialog?.close();

// As bytes, which the server reads as a stream. It takes no single message over 32 KB.
globalThis.readKept = (key) => new Blob([sessionStorage.getItem(key) ?? "null"]);

// The server awaits this, to know that the presses made before an outcome was shown have all reached it.
globalThis.catchUp = () => {};

// The second half of a double press on an action is dropped, since by then it may land on another button, or on another page.
const doublePressMs = 700;
let lastAction = null;
function dropRepeat(event, key, isRepeat) {
  if (lastAction?.key === key && isRepeat) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else {
    const acts = event.target.closest("button[data-acts]") || (key === "Enter" && event.target.matches("form[data-acts] input"));
    lastAction = acts && ["Mouse", "Enter", " "].includes(key) ? { key, at: event.timeStamp } : null;
  }
}

// A click that a key made has a count of 0.
addEventListener("click", (event) => event.detail && dropRepeat(event, "Mouse", event.detail > 1), true);
addEventListener("keydown", (event) => dropRepeat(event, event.key, event.repeat || event.timeStamp - lastAction?.at < doublePressMs), true);
addEventListener("input", () => (lastAction = null), true);

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-switches-theme]")) {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    localStorage.setItem("theme", root.dataset.theme);
    document.dispatchEvent(new Event("themechange"));
  }

  document.getElementById(target.closest("[data-opens]:not([aria-busy])")?.dataset.opens)?.showModal();
  target.closest("[data-closes]")?.closest("dialog").close();

  // The clipboard's newer interface is missing on plain HTTP.
  const copied = target.closest("[data-copies]")?.previousElementSibling;
  if (copied) {
    document.getSelection().selectAllChildren(copied);
    document.execCommand("copy");
  }

  // A link to a fragment would be resolved against the base address, and lead home.
  if (target.closest("[data-skips-to-content]")) {
    document.querySelector("main").focus();
  }
});
