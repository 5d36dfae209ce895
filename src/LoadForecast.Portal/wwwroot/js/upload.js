// The browser's side of UploadForm.razor. It uses XMLHttpRequest because fetch cannot report an upload's progress.

/** Posts the input's files one after another, and returns a message for each that was not taken. */
export async function send(input, url, form) {
  const files = [...input.files];
  const errors = [];
  let shown = 0;
  input.value = "";
  for (const [index, file] of files.entries()) {
    const error = await post(`${url}&name=${encodeURIComponent(file.name)}`, file, (share) => {
      const percent = Math.floor((100 * (index + share)) / files.length);
      if (percent > shown) {
        shown = percent;
        form.invokeMethodAsync("ReportProgress", percent).catch(() => {});
      }
    });
    if (error) {
      errors.push(error);
    }
  }

  return errors;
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
      resolve(request.status === 202 ? null : (request.response?.detail ?? `${file.name} was not uploaded. Reload the page, and try again.`));
    request.send(file);
  });
}
