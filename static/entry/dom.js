// Builds elements. Text is only ever added as text.

const DOUBLE_TAP_MS = 350;

export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  const wanted = children.flat(Infinity).filter((child) => child || child === 0);
  const isShown = (child, at) => child === element.childNodes[at] || child === element.childNodes[at].data;
  // Putting back what is already there would cost a layout, and lose a press that is half made.
  if (wanted.length !== element.childNodes.length || !wanted.every(isShown)) element.replaceChildren(...wanted);
  return element;
}

export const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

export const notice = (level, ...children) => h("p", { class: `notice ${level}` }, children);

export const field = (label, control) => h("label", { class: "entry-field" }, h("span", {}, label), control);

/** `options` are pairs of a value and its label. */
export function select(options, chosen, attributes = {}) {
  return h("select", attributes, options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
}

export function checkbox(label, checked, changed) {
  const box = h("input", { type: "checkbox", checked, onchange: () => changed(box.checked) });
  return h("label", { class: "entry-check" }, box, label);
}

export const scrolling = (label, table) => h("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": label }, table);

/** What is under the finger has just changed, so the second half of a double tap must land on nothing. */
export function ignoreDoubleTap() {
  document.body.classList.add("between-taps");
  acceptTapsSoon();
}

const acceptTapsSoon = afterPause(DOUBLE_TAP_MS, () => document.body.classList.remove("between-taps"));

export function openDialog(title, ...children) {
  const dialog = h("dialog", { class: "entry-dialog", "aria-label": title }, h("h2", {}, title), children);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("close", ignoreDoubleTap);
  ignoreDoubleTap();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Runs `work` once calls have paused. */
export function afterPause(milliseconds, work) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(work, milliseconds);
  };
}

/** A handler that ignores a second press while the first is still being stored. */
export function oneAtATime(work) {
  let busy = false;
  return async (event) => {
    event?.preventDefault();
    if (busy) return;
    busy = true;
    try {
      await work(event);
    } finally {
      busy = false;
    }
  };
}
