// Building and updating the document. Text only ever becomes text nodes: nothing here parses markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {Element} element
 * @param {Attributes} attributes One that is false or null is left out.
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) continue;
    element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Child | Child[])[]) => Element} */
export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children.flat());

/** @type {typeof html} */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children.flat());

/**
 * Gives `parent` these children, changing only what differs, so that a live update keeps the focus,
 * the scroll and any selected text. Children are matched by `data-key`, or else in order.
 * @param {Element} parent
 * @param {...(Child | Child[])} children
 */
export function update(parent, ...children) {
  const focused = document.activeElement;
  adopt(parent, html("div", {}, ...children));
  if (focused instanceof HTMLElement && focused !== document.activeElement) {
    focused.focus({ preventScroll: true });
  }
}

/** @param {Node} node */
const kind = (node) => `${node.nodeName} ${node instanceof Element && node.getAttribute("data-key")}`;

/**
 * @param {Node} parent
 * @param {Node} model
 */
function adopt(parent, model) {
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const old of [...parent.childNodes].reverse()) {
    const alike = spare.get(kind(old)) ?? [];
    spare.set(kind(old), alike);
    alike.push(old);
  }
  const nodes = [...model.childNodes].map((wanted) => {
    const old = spare.get(kind(wanted))?.pop();
    if (old) match(old, wanted);
    return old ?? wanted;
  });
  for (const old of [...spare.values()].flat()) old.remove();
  let place = parent.firstChild;
  for (const node of nodes) {
    if (node === place) place = node.nextSibling;
    else parent.insertBefore(node, place);
  }
}

/**
 * @param {Node} old
 * @param {Node} wanted
 */
function match(old, wanted) {
  if (!(old instanceof Element && wanted instanceof Element)) {
    if (old.nodeValue !== wanted.nodeValue) old.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (old instanceof HTMLInputElement) old.checked = wanted.hasAttribute("checked");
  adopt(old, wanted);
}

/**
 * Handles clicks on whatever inside `parent` has `data-action` of this name, now or later.
 * @param {Element} parent
 * @param {string} name
 * @param {(value: string) => unknown} handle Takes the element's `data-value`.
 */
export function onAction(parent, name, handle) {
  parent.addEventListener("click", ({ target }) => {
    const control = target instanceof Element && target.closest(`[data-action="${name}"]`);
    if (control && control.getAttribute("aria-disabled") !== "true") {
      handle(control.getAttribute("data-value") ?? "");
    }
  });
}

/** @type {(action: string, value: string | number, label: string, more?: Attributes) => Element} */
export const button = (action, value, label, more = {}) =>
  html("button", { type: "button", "data-key": action, "data-action": action, "data-value": value, ...more }, label);

/**
 * A list of labelled values. One without a value is left out.
 * @param {[string, Child][]} rows
 */
export function facts(rows) {
  const known = rows.filter(([, value]) => value);
  return html(
    "dl",
    { class: "facts" },
    known.flatMap(([label, value]) => [html("dt", {}, label), html("dd", {}, value)]),
  );
}

/** @type {(headings: string[], rows: Child[][]) => Element} */
export const table = (headings, rows) =>
  html(
    "table",
    {},
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        headings.map((heading) => html("th", { scope: "col" }, heading)),
      ),
    ),
    html(
      "tbody",
      {},
      rows.map((row) =>
        html(
          "tr",
          {},
          row.map((cell) => html("td", {}, cell)),
        ),
      ),
    ),
  );
