// The input's terms as a table of fields. What is typed goes to the server as text.
export function render({ model }) {
  const table = Object.assign(document.createElement("table"), { className: "terms" });
  const head = table.createTHead().insertRow();
  for (const text of [...model.titles, ""]) head.appendChild(document.createElement("th")).append(text);
  const body = table.createTBody();

  function addRow(row) {
    const line = body.insertRow();
    model.titles.forEach((title, column) => {
      const field = document.createElement(column ? "input" : "select");
      if (!column) field.append(...model.flavours.map((name) => new Option(name)));
      field.ariaLabel = `${title} of term ${row + 1}`;
      field.onchange = () => model.send_msg({ row, column, text: field.value });
      line.insertCell().append(field);
    });
    const remove = Object.assign(document.createElement("button"), { title: "Remove this term" });
    remove.append("✕");
    remove.onclick = () => model.send_msg({ row });
    line.insertCell().append(remove);
  }
  // Fields are kept where they can be, so that the one being typed in keeps its focus.
  function fill() {
    while (body.rows.length > model.rows.length) body.deleteRow(-1);
    while (body.rows.length < model.rows.length) addRow(body.rows.length);
    model.rows.forEach((texts, row) =>
      texts.forEach((text, column) => {
        const field = body.rows[row].cells[column].firstChild;
        if (field.filled !== text || !field.matches(":focus")) field.value = field.filled = text;
      }),
    );
  }
  model.on("rows", fill);
  model.on("refused", () => {
    for (const field of body.querySelectorAll("input")) field.value = field.filled;
  });
  fill();
  return table;
}
