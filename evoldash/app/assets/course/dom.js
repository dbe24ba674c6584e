// The course's scripts are joined into one, since a page opened from a file cannot load modules.
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}
// Only for the lessons' own HTML.
const marked = (tag, className, innerHTML) => make(tag, { className, innerHTML });
const button = (text, onclick, more = {}) => make("button", { onclick, ...more }, text);
const within = (value, low, high) => Math.min(Math.max(value, low), high);

// A lesson comes as a list of parts, with the whole last. {"@": n} stands for an earlier one.
function unpacked(parts) {
  const whole = (value) => {
    if (!value || typeof value !== "object") return value;
    if ("@" in value) return parts[value["@"]];
    for (const name of Object.keys(value)) value[name] = whole(value[name]);
    return value;
  };
  parts.forEach(whole);
  return parts.at(-1);
}
