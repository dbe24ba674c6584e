// As a site of its own. Lessons are loaded as scripts, since a page opened from a file may fetch nothing.
const main = document.querySelector("main"), { contents, parts, lab } = JSON.parse(main.dataset.site);
const keys = contents.map((each) => each.key), lessons = {};
const asked = (name) => new URLSearchParams(location.search).get(name);
const device = matchMedia("(prefers-color-scheme: dark)");
const isDark = () => (asked("theme") ? asked("theme") === "dark" : device.matches);
(device.onchange = () => document.documentElement.classList.toggle("dark", isDark()))();
document.documentElement.classList.toggle("present", asked("mode") === "present");

const { element, show, say } = course(contents, { open: openLesson, lab: openLab });
main.replaceChildren(element);
let current;

function load(key) {
  if (!key || key in lessons) return;
  lessons[key] = null;
  const onerror = () => {
    delete lessons[key];
    if (key === current) say("This lesson could not be loaded. Check the connection. ", button("Try again", () => location.reload()));
  };
  document.head.append(make("script", { src: `${parts}/${key}.js`, onerror }));
}
window.evoldashLesson = (packed) => {
  const lesson = unpacked(packed);
  lessons[lesson.key] = lesson;
  if (lesson.key === current) go(current);
};
function go(key) {
  current = key;
  if (!lessons[key]) return say("Loading…"), load(key);
  document.title = `${contents[keys.indexOf(key)].title} · evoldash`;
  show(lessons[key]);
  load(keys[keys.indexOf(key) + 1]);
}
function openLesson(key) {
  const address = new URL(location);
  address.searchParams.set("lesson", key);
  history.pushState(null, "", address);
  go(key);
}
// Without a name in its address, it opens at the first lesson that is not done.
function follow() {
  recall();
  const named = asked("lesson")?.trim().toLowerCase();
  element.querySelector(".unknown")?.remove();
  if (named && !keys.includes(named)) element.prepend(make("p", { className: "message unknown", role: "alert", onclick: (event) => event.target.remove() }, `There is no lesson “${named.slice(0, 40)}”.`));
  go(keys.includes(named) ? named : keys.find((key) => !progress.done.has(key)) ?? keys[0]);
}

function openLab(query) {
  const address = new URL(lab ?? "http://localhost:5006/");
  for (const [name, value] of new URLSearchParams(query)) address.searchParams.set(name, value);
  if (isDark()) address.searchParams.set("theme", "dark");
  if (lab) return location.assign(address);
  const dialog = make("dialog", { onclose: () => dialog.remove(), ariaLabel: "How to start the lab" },
    make("p", {}, "The lab is evoldash's dashboard, where you can change everything. It needs a computer with Python, and this site has no lab of its own. To start one where evoldash is installed, run:"),
    make("pre", {}, "evoldash serve"),
    make("p", {}, "In a copy of the project, ", make("code", {}, "make serve"), " installs it first. Then ", make("a", { href: address }, "open this example there"), "."),
    button("Close", () => dialog.close()));
  element.append(dialog);
  dialog.showModal();
}

addEventListener("popstate", follow);
addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
  // A presenter's clicker sends the page keys, and must work after a slider has been touched.
  const keeps = event.key.startsWith("Page") ? "select" : "input, select, [role=slider], [role=application]";
  const next = keys[keys.indexOf(current) + step];
  if (next && !event.altKey && !event.target.matches(keeps) && !document.querySelector("dialog")) event.preventDefault(), openLesson(next);
});
follow();
