/** Small helpers for the document. Text always goes in as text, never as markup. */

/**
 * The element with this id.
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function part(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? Element))) throw new Error(`The page has no part "${id}".`);
  return /** @type {T} */ (/** @type {unknown} */ (found));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => unknown} onclick
 * @param {(Node | string)[]} children
 */
export function button(className, onclick, ...children) {
  return make("button", { type: "button", className, onclick }, ...children);
}

/**
 * One item of a list of choices. It closes the dialog that it stands in.
 * @param {string} title
 * @param {string} summary
 * @param {(() => unknown)?} action Without one, the choice is disabled.
 */
export function choice(title, summary, action) {
  const choose = () => {
    control.closest("dialog")?.close();
    action?.();
  };
  const control = button("", choose, title, make("small", {}, summary));
  control.disabled = !action;
  return make("li", {}, control);
}

/**
 * Text with one slice of it marked.
 * @param {string} text
 * @param {[number, number]} slice
 */
export function marked(text, [start, end]) {
  const whole = text.padEnd(end);
  return [whole.slice(0, start), make("mark", {}, whole.slice(start, end)), whole.slice(end)];
}

/**
 * Lets the arrow keys move among some buttons, so that together they cost one press of Tab.
 * @param {HTMLElement} container
 * @param {string} selector
 */
export function moveWithArrows(container, selector) {
  /** @type {Record<string, number>} */
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  container.addEventListener("keydown", (event) => {
    const all = /** @type {HTMLElement[]} */ ([...container.querySelectorAll(selector)]);
    const index = all.indexOf(/** @type {HTMLElement} */ (event.target));
    if (index < 0 || !steps[event.key] || event.altKey) return;
    event.preventDefault();
    const next = all[(index + steps[event.key] + all.length) % all.length];
    next.focus();
    next.click();
  });
}

/**
 * A function that calls `action` once its own calls have paused.
 * @param {number} milliseconds
 * @param {() => unknown} action
 */
export function afterPause(milliseconds, action) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

/**
 * A function that calls `action` before the next frame, however often it is called itself.
 * @param {() => unknown} action
 */
export function oncePerFrame(action) {
  let frame = 0;
  return () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(action);
  };
}
