// The browser's side of UploadForm.razor. It uses XMLHttpRequest because fetch cannot report an upload's progress.

export function names(input) {
  return [...input.files].map((file) => file.name);
}

/** Posts the input's files one after another, and returns for each its upload's id or why it was not taken. */
export async function send(input, url, form) {
  const files = [...input.files];
  const sent = [];
  input.value = "";
  for (const [index, file] of files.entries()) {
    let shown = -1;
    const onProgress = (share) => {
      if (Math.floor(100 * share) > shown) {
        shown = Math.floor(100 * share);
        form.invokeMethodAsync("ReportProgress", file.name, index + 1, files.length, shown).catch(() => {});
      }
    };
    sent.push(await post(`${url}${url.includes("?") ? "&" : "?"}name=${encodeURIComponent(file.name)}`, file, onProgress));
  }

  return sent;
}

function post(url, file, onProgress) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    request.setRequestHeader("RequestVerificationToken", document.querySelector("#sign-out input").value);
    request.upload.onprogress = (event) => onProgress(event.loaded / Math.max(event.total, 1));
    request.onloadend = () =>
      resolve(
        request.status === 202
          ? { id: request.response }
          : { error: request.response?.detail ?? `${file.name} was not uploaded. Reload the page, and try again.` },
      );
    request.send(file);
  });
}
