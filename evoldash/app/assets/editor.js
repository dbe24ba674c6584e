// The input's terms as a table of fields. What is typed goes to the server as text.
export function render({ model }) {
  const table = Object.assign(document.createElement("table"), { className: "terms" });
  const head = table.createTHead().insertRow();
  for (const text of [...model.titles, ""]) head.appendChild(document.createElement("th")).append(text);
  const body = table.createTBody();
  let room = Infinity; // in characters

  function addRow(row) {
    const line = body.insertRow();
    model.titles.forEach((title, column) => {
      const field = document.createElement(column ? "input" : "select");
      if (!column) field.append(...model.flavours.map((name) => new Option(name)));
      field.ariaLabel = `${title} of term ${row + 1}`;
      if (column) field.onfocus = () => show(field);
      if (column) field.onblur = () => field.value === field.filled && show(field, false);
      field.onchange = () => model.send_msg({ row, column, text: field.value });
      line.insertCell().append(field);
    });
    const remove = Object.assign(document.createElement("button"), { title: "Remove this term" });
    remove.append("✕");
    remove.onclick = () => model.send_msg({ row });
    line.insertCell().append(remove);
  }
  // A number that is cut off would lose its exponent. So it is rounded to fit, until it is entered.
  function show(field, whole = field.matches(":focus")) {
    let text = field.filled;
    for (let digits = 9; !whole && digits > 1 && text.length > room && !isNaN(text); digits--)
      text = [String(Number(Number(field.filled).toPrecision(digits))), Number(field.filled).toExponential(digits - 1)].sort((a, b) => a.length - b.length)[0];
    if (field.value === text) return;
    field.value = text;
    if (whole) field.select?.();
  }
  new ResizeObserver(() => {
    room = (head.cells[1].clientWidth - 10) / 7.7;
    for (const field of body.querySelectorAll("input:not(:focus)")) show(field);
  }).observe(table);
  // Fields are kept where they can be, so that the one being typed in keeps its focus.
  function fill() {
    while (body.rows.length > model.rows.length) body.deleteRow(-1);
    while (body.rows.length < model.rows.length) addRow(body.rows.length);
    model.rows.forEach((texts, row) =>
      texts.forEach((text, column) => {
        const field = body.rows[row].cells[column].firstChild;
        if (field.filled !== text || !field.matches(":focus")) (field.filled = text), show(field);
      }),
    );
  }
  model.on("rows", fill);
  model.on("refused", () => {
    for (const field of body.querySelectorAll("input")) show(field);
  });
  fill();
  return table;
}
