// One lesson: its story, a guess, then a goal, and the answer to both.
// `memory` has the guess and whether the lesson is done. It is told of both, and of where the control stands.
function lessonPage(lesson, { title, start, memory, onwards, lab, restart }) {
  const [task, reading, lack] = [make("div", { className: "task" }), make("p", { className: "reading" }), make("p", { className: "lack", role: "alert" })];
  reading.role = "status";
  const toLab = button("See it in the lab", () => lab(toLab.link));
  const control = (lesson.puzzle ? rings : sliders)(lesson, start, {
    changed(scene) {
      [reading.innerHTML, lack.innerHTML, memory.knobs] = [scene.reading, "", scene.knobs];
      [toLab.link, toLab.hidden] = [scene.link, scene.link === null];
    },
    tried(why) {
      lack.innerHTML = why && (memory.guess === undefined ? why : `<b>Not yet.</b> ${why}`);
      if (!why) reach();
    },
  });
  const dock = make("div", { className: "dock" }, task, control.element, reading, lack);
  const fold = (name, ...content) => make("details", {}, make("summary", {}, name), ...content);
  const reply = make("p", { className: "reply" });
  const solve = control.solve && button("Show me", () => (control.solve(), showPictures()));
  const [hint, answer] = [fold("Hint", marked("div", "", lesson.hint)), fold("Answer", reply, marked("div", "", lesson.answer), solve)];
  const after = make("div", { className: "after" }, hint, answer, make("div", { className: "buttons" }, ...onwards, button("Start again", restart), toLab));
  const story = make("div", { className: "story" }, make("h1", {}, title), lesson.example && marked("p", "example", lesson.example), marked("div", "", lesson.story));
  const element = make("article", { className: "lesson" }, story, make("div", { className: "side" }, control.stage, dock), after);
  element.dataset.lesson = lesson.key;

  // On a narrow screen all is one column, in which the dock stays in sight.
  const isColumn = () => getComputedStyle(dock).position === "sticky";
  const reveal = (part) => part.scrollIntoView({ block: "nearest", behavior: "smooth" });
  const shortcut = (text, part, more = {}) => button(text, () => ((part.open = true), reveal(after)), { className: "shortcut", ...more });
  function showPictures() {
    const scroller = element.parentNode, gap = control.stage.getBoundingClientRect().top - scroller.getBoundingClientRect().top;
    const spare = Math.max(scroller.clientHeight - control.stage.offsetHeight - dock.offsetHeight, 0);
    if (isColumn()) scroller.scrollBy({ top: gap - spare, behavior: "smooth" });
  }
  function ask() {
    const guessed = lesson.options[memory.guess];
    control.allow(Boolean(guessed));
    element.classList.toggle("guessing", !guessed);
    hint.hidden = !guessed;
    const options = lesson.options.map(([text], n) => make("button", { innerHTML: text, onclick: () => choose(n) }));
    task.replaceChildren(...(guessed
      ? [marked("p", "goal", `<b>Goal.</b> ${lesson.goal}`), shortcut("Hint", hint)]
      : [marked("p", "question", `<b>Guess first.</b> ${lesson.question}`), shortcut("Guess ↓", {}, { className: "shortcut down", onclick: showPictures }), make("div", { className: "options", role: "group", ariaLabel: "Your guess" }, ...options)]));
    const verdict = memory.guess === lesson.right ? "Right." : "Not so.";
    reply.innerHTML = guessed ? `<i>${lesson.question}</i> You guessed “${guessed[0]}”. <b>${verdict}</b> ${guessed[1]}` : "";
  }
  function choose(option) {
    memory.remember({ guess: option });
    ask();
    lack.innerHTML = "";
    control.focus();
    showPictures();
  }
  function reach() {
    if (element.classList.contains("reached")) return;
    memory.remember({ done: true });
    praise();
    if (!isColumn()) reveal(after);
  }
  function praise() {
    element.classList.add("reached");
    task.firstChild.firstChild.replaceWith(make("b", { className: "praise", role: "status" }, "✓ Goal reached"));
    [hint.hidden, answer.open] = [true, true];
    task.lastChild.replaceWith(shortcut("Why?", answer, { className: "shortcut onwards" }));
  }
  // Until a guess is made, only the question stays in sight, so that it hides little of what it asks about.
  new ResizeObserver(() => {
    const options = dock.querySelector(".options");
    dock.style.setProperty("--sunk", `${options ? options.offsetTop - 1 - dock.offsetHeight : 0}px`);
  }).observe(dock);
  // Once the choices are in sight, nothing need lead to them.
  const sight = new IntersectionObserver((seen) => element.classList.toggle("choosing", seen.at(-1).intersectionRatio > 0.9), { threshold: 0.9 });
  ask();
  if (dock.querySelector(".options")) sight.observe(dock.querySelector(".options"));
  else if (memory.done) praise();
  return { element, draw: control.update };
}
