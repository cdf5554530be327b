// @ts-check
// Small helpers, beside those in the report's common.js.

/** @type {(id: string) => HTMLElement} */
export const element = (id) => /** @type {HTMLElement} */ (byId(id));

/**
 * Makes a button. One with a key gets the focus back when {@link redraw} replaces it.
 * @param {string} words
 * @param {() => void} act
 * @param {Record<string, string | boolean>} [attributes]
 * @returns {HTMLButtonElement}
 */
export function button(words, act, attributes = {}) {
  const made = html("button", { type: "button", class: "small", ...attributes }, words);
  made.addEventListener("click", () => made.ariaDisabled === "true" || act());
  return made;
}

/**
 * A large button with a line of explanation, for a list. The rest of a double click presses none,
 * so it neither starts two projects nor confirms what the first click asked about.
 * @type {(id: string, title: string, about: string, act: () => void) => HTMLElement}
 */
export function tile(id, title, about, act) {
  const made = onceButton("", act, { id, class: "" });
  made.append(html("b", {}, title), html("span", { class: "aside" }, about));
  return html("li", {}, made);
}

/** A second click this soon, and this near, is the rest of a double click. */
const DOUBLE_CLICK = { ms: 700, pixels: 12 };
let lastPress = { time: -Infinity, x: 0, y: 0 };

/**
 * Makes a button whose press moves another into its place, such as the next person's. It takes
 * a double click for one, and passes the keyboard's focus to no other button.
 * @type {(words: string, act: () => void, attributes?: Record<string, string | boolean>) => HTMLButtonElement}
 */
export function onceButton(words, act, attributes = {}) {
  const made = button(words, act, { "data-once": "", ...attributes });
  made.addEventListener("click", (event) => {
    const { detail, timeStamp: time, clientX: x, clientY: y } = event;
    if (detail === 0) return;
    const repeats = detail > 1 || (time - lastPress.time < DOUBLE_CLICK.ms && Math.hypot(x - lastPress.x, y - lastPress.y) < DOUBLE_CLICK.pixels);
    if (repeats) event.stopImmediatePropagation();
    else lastPress = { time, x, y };
  }, { capture: true });
  return made;
}

/** While a button is held down nothing may move or be replaced, or its click would be lost. */
let released = Promise.resolve();
const LONGEST_PRESS_MS = 2000;

addEventListener("pointerdown", ({ target }) => {
  if (target instanceof Element && target.closest("select, canvas")) return; // a menu may never say that it was let go
  released = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(resolve), { once: true, capture: true });
    setTimeout(resolve, LONGEST_PRESS_MS);
  });
}, { capture: true });

/** Waits until no button is held down. */
export const handsOff = () => released;

/**
 * Lets draw replace what a box holds, without dropping the keyboard's focus.
 * It goes to the control with the same data-key, or else to what has its place.
 * @type {(box: HTMLElement, draw: () => void) => void}
 */
export function redraw(box, draw) {
  const controls = () => /** @type {HTMLElement[]} */ ([...box.querySelectorAll("button, select, input")]);
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const place = controls().indexOf(focused);
  draw();
  if (place < 0 || focused.isConnected) return;
  const now = controls();
  const twin = now.find(({ dataset }) => dataset.key !== undefined && dataset.key === focused.dataset.key);
  const heir = twin ?? now[Math.min(place, now.length - 1)];
  if (twin || (heir && !("once" in heir.dataset))) return heir.focus({ preventScroll: true });
  box.tabIndex = -1;
  box.focus({ preventScroll: true });
}

/** Leaves the box alone if it would look the same. @type {(box: HTMLElement, children: (Node | string)[]) => void} */
export function refill(box, children) {
  const fresh = html("div", {}, ...children);
  const controls = (/** @type {Element} */ within) => /** @type {HTMLInputElement[]} */ ([...within.querySelectorAll("select, input")]).map(({ value, checked }) => [value, checked]);
  if (fresh.innerHTML !== box.innerHTML || !same(controls(fresh), controls(box))) redraw(box, () => box.replaceChildren(...fresh.childNodes));
}

/** @type {(words: string, on: boolean, flip: (on: boolean) => void, key: string) => HTMLElement} */
export function tick(words, on, flip, key) {
  const box = html("input", { type: "checkbox", "data-key": key });
  box.checked = on;
  box.addEventListener("change", () => flip(box.checked));
  return html("label", { class: "tick" }, box, words);
}

/**
 * Puts a question before all else.
 * @type {(title: string, choices: {id: string, title: string, about: string, act: () => void}[]) => void}
 */
export function ask(title, choices) {
  const dialog = /** @type {HTMLDialogElement} */ (element("dialog"));
  element("dialog-title").textContent = title;
  element("dialog-choices").replaceChildren(...choices.map(({ id, title, about, act }) => tile(id, title, about, () => {
    dialog.close();
    act();
  })));
  element("dialog-cancel").onclick = () => dialog.close();
  dialog.showModal();
}

/** @type {(select: HTMLSelectElement, choices: [value: string, words: string][], chosen: string) => HTMLSelectElement} */
export function offer(select, choices, chosen) {
  const all = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  const key = JSON.stringify(all);
  if (select.dataset.choices !== key) select.replaceChildren(...all.map(([value, words]) => html("option", { value }, words)));
  select.dataset.choices = key;
  select.value = chosen;
  return select;
}

/** Has a screen reader say something. @param {string} words */
export function announce(words) {
  element("spoken").textContent = words;
}

/** @type {(a: unknown, b: unknown) => boolean} */
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
