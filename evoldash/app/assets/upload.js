// Sends the chosen files in pieces that fit the websocket's limit on a message.
const PIECE = 3_000_000;

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",").pop());
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}

export function render({ model }) {
  const label = document.createElement("label");
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.multiple = model.multiple;
  Object.assign(label, { className: "upload", title: model.hint });
  label.append(model.prompt, input);
  input.onclick = () => (input.value = ""); // so that the same file can be chosen again
  input.onchange = async () => {
    const files = [...input.files];
    const size = files.reduce((sum, file) => sum + file.size, 0);
    const choice = Math.random();
    let place = 0;
    const send = (message) => model.send_msg({ ...message, choice, place: place++ });
    send({ size });
    if (size > model.most_bytes) return;
    for (const file of files)
      for (let start = 0; start === 0 || start < file.size; start += PIECE) {
        const piece = file.slice(start, start + PIECE);
        send({ name: file.name, piece: piece.size ? await base64(piece) : "" });
      }
    send({ done: true });
  };
  return label;
}
