// The list of contents, or a lesson's task. What has been done is kept in this browser alone.
const STORE = "evoldash-course";
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
// Storage may be forbidden or spoilt. Progress then lasts as long as the page does.
const done = (window.evoldashDone ??= new Set());
try { for (const key of JSON.parse(localStorage.getItem(STORE))) done.add(key); } catch {}
function finish(key) {
  done.add(key);
  try { localStorage.setItem(STORE, JSON.stringify([...done])); } catch {}
  dispatchEvent(new Event(STORE));
}

export function render({ model }) {
  const act = (action, value = null) => model.send_msg({ action, value });
  const button = (text, action, value, more = {}) => make("button", { onclick: () => act(action, value), ...more }, text);
  const box = make("div", { className: model.part });
  (model.part === "contents" ? contents : task)(model, box, act, button);
  return box;
}

function contents(model, box, act, button) {
  const menu = make("select", { ariaLabel: "Lesson", onchange: () => act("open", menu.value) });
  const dots = make("div", { className: "dots", role: "img" });
  box.append(menu, button("Close", "close"), dots);
  function update() {
    const options = (puzzles) =>
      model.lessons.filter((each) => each[2] === puzzles).map(([key, name]) => new Option(name + (done.has(key) ? " ✓" : ""), key));
    menu.replaceChildren(make("optgroup", { label: "Lessons" }, ...options(false)), make("optgroup", { label: "Puzzles" }, ...options(true)));
    menu.value = model.lesson?.key;
    dots.replaceChildren(...model.lessons.map(([key]) => make("i", { className: `${done.has(key) ? "done" : ""} ${key === menu.value ? "here" : ""}` })));
    dots.ariaLabel = `${model.lessons.filter(([key]) => done.has(key)).length} of ${model.lessons.length} done`;
  }
  addEventListener(STORE, update);
  model.on("lesson", () => update(box.scrollIntoView({ block: "nearest" })));
  update();
}

function task(model, box, act, button) {
  let answer, praise;
  function follow() {
    if (!model.lesson?.key) return;
    const reached = model.reached === model.lesson.key;
    praise.textContent = reached ? "✓ Goal reached" : "";
    if (reached) finish(model.lesson.key), (answer.open = true);
  }
  function update() {
    if (!model.lesson?.key) return;
    const { key, has_goal, ends, has_handles, ...texts } = model.lesson;
    const fold = (title, innerHTML) => make("details", {}, make("summary", {}, title), make("p", { innerHTML }));
    answer = fold("Answer", texts.answer);
    answer.ontoggle = () => answer.open && !has_goal && finish(key);
    box.dataset.lesson = key;
    praise = make("div", { className: "praise", role: "status" });
    const keys = model.lessons.map(([each]) => each), at = keys.indexOf(key);
    const next = keys[at + 1] && button(ends ? "Puzzles" : "Next", "open", keys[at + 1], { className: ends ? "" : "primary" });
    box.replaceChildren(
      make("div", { className: "ask" },
        make("p", { innerHTML: `<b>${has_goal ? "Goal" : "Question"}.</b> ${texts.task}` }), praise, fold("Hint", texts.hint), answer),
      make("div", { className: "buttons" },
        button("Back", "open", keys[at - 1], { disabled: !at }), next ?? "",
        has_handles ? button("Start again", "restart") : "",
        button(ends ? "Open the full lab" : "See it in the lab", "lab", null, { className: ends ? "primary" : "" })),
    );
    follow();
  }
  model.on("lesson", update);
  model.on("reached", follow);
  update();
}
