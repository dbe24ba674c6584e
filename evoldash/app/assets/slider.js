// A slider over a list of stops. A screen reader hears a stop's text, not its place in the list.
export function render({ model }) {
  const input = Object.assign(document.createElement("input"), { type: "range", min: 0 });
  const text = document.createElement("span");
  const label = Object.assign(document.createElement("label"), { className: "slider" });
  label.append(text, input);
  let touched = 0, timer;

  function say(value) {
    input.ariaLabel = model.title;
    input.ariaValueText = value;
    text.textContent = model.shows_value ? `${model.title}: ${value}` : "";
  }
  function follow() {
    // The server's answer to an earlier place must not pull the handle back.
    clearTimeout(timer);
    if (performance.now() - touched < 400) return (timer = setTimeout(follow, 400));
    input.max = model.stops.length - 1;
    input.value = model.now[0];
    say(model.now[1]);
  }
  input.oninput = () => {
    touched = performance.now();
    say(model.stops[input.value]);
    model.send_msg(Number(input.value));
  };
  model.on("now", follow);
  follow();
  return label;
}
