// The course: its contents, and one lesson at a time. What has been done is kept in this browser alone.
const [DONE, GUESSES] = ["evoldash-course", "evoldash-guesses"];

// Storage may be forbidden or spoilt. Progress then lasts as long as the page does.
const progress = (window.evoldashProgress ??= { done: new Set(), guesses: {}, knobs: {} });
function recall() {
  try { for (const key of JSON.parse(localStorage.getItem(DONE))) progress.done.add(key); } catch {}
  try { Object.assign(progress.guesses, JSON.parse(localStorage.getItem(GUESSES))); } catch {}
}
function remember(key, { guess, done }) {
  recall(); // another tab may have gone on
  if (done) progress.done.add(key);
  else progress.guesses[key] = guess;
  try {
    localStorage.setItem(DONE, JSON.stringify([...progress.done]));
    localStorage.setItem(GUESSES, JSON.stringify(progress.guesses));
  } catch {}
}

// `host` can `open` a lesson by its key, go to the `lab` with a link's query, and perhaps `close`.
function course(contents, host) {
  const menu = make("select", { ariaLabel: "Lesson", onchange: () => host.open(menu.value) });
  const dots = make("div", { className: "dots", role: "img" });
  const head = make("nav", { className: "contents" }, menu, host.close && button("Close", host.close), dots);
  const scroller = make("div", { className: "scroller" });
  let key;

  function list() {
    const done = (each) => progress.done.has(each.key);
    const group = (label, puzzle) => {
      const all = contents.filter((each) => each.puzzle === puzzle);
      const name = (each, n) => `${puzzle ? `Puzzle ${n + 1}` : `${n + 1} of ${all.length}`}. ${each.title}${done(each) ? " ✓" : ""}`;
      return make("optgroup", { label }, ...all.map((each, n) => new Option(name(each, n), each.key)));
    };
    menu.replaceChildren(group("Lessons", false), group("Puzzles", true));
    menu.value = key;
    dots.replaceChildren(...contents.map((each) => make("i", { className: `${done(each) ? "done" : ""} ${each.key === key ? "here" : ""}` })));
    dots.ariaLabel = `${contents.filter(done).length} of ${contents.length} done`;
  }

  function show(lesson, start = progress.knobs[lesson.key] ?? {}) {
    recall();
    key = lesson.key;
    const at = contents.findIndex((each) => each.key === key), [before, here, next] = [-1, 0, 1].map((by) => contents[at + by]);
    const ends = here.puzzle !== next?.puzzle;
    const onwards = [
      button("Back", () => host.open(before.key), { disabled: !before }),
      next && button(ends ? "Puzzles" : "Next", () => host.open(next.key), { className: "onwards" }),
      ends && button("Open the full lab", () => host.lab(""), { className: next ? "" : "onwards" }),
    ];
    const memory = {
      get guess() { return progress.guesses[lesson.key]; },
      done: progress.done.has(key),
      set knobs(now) { progress.knobs[lesson.key] = now; },
      remember: (news) => list(remember(lesson.key, news)),
    };
    const restart = () => (remember(key, { guess: undefined }), show(lesson, {}));
    const page = lessonPage(lesson, { title: here.title, start, memory, onwards, restart, lab: host.lab });
    const hadFocus = scroller.matches(":focus-within");
    scroller.replaceChildren(page.element);
    scroller.scrollTop = 0;
    page.draw();
    if (hadFocus) Object.assign(page.element, { tabIndex: -1 }).focus({ preventScroll: true });
    list();
  }

  return {
    element: make("div", { className: "course" }, head, scroller),
    show,
    say: (...message) => scroller.replaceChildren(make("p", { className: "message", role: "alert" }, ...message)),
  };
}
