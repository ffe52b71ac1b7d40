// Views are plain functions from state to elements. Strings only ever become text nodes, so no name can become markup.

const SVG_TAGS = new Set(["svg", "g", "path", "line", "rect", "circle", "text", "clipPath"]);
const HANDLERS = ["onclick", "oninput", "onchange", "onkeydown", "onpointermove", "onpointerleave", "onblur"];

/** An element from "tag.class.class", optional attributes, and children. Absent children are skipped. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  const { value, ...attributes } = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, setting] of Object.entries(attributes)) {
    if (setting == null || setting === false) continue;
    if (name === "class") classes.push(setting);
    else if (name === "style") node.style.cssText = setting;
    else if (HANDLERS.includes(name)) node[name] = setting;
    else node.setAttribute(name, setting);
  }
  if (classes.length) node.setAttribute("class", classes.join(" "));
  node.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  if (value != null) node.value = value;
  return node;
}

/** Changes the page in place to match a fresh view, so that focus, drags and open details survive an update. */
function morph(shown, fresh) {
  if (shown.nodeName !== fresh.nodeName || shown.id !== fresh.id) return shown.replaceWith(fresh);
  if (shown.nodeType === Node.TEXT_NODE) {
    if (shown.data !== fresh.data) shown.data = fresh.data;
    return;
  }
  for (const { name } of [...shown.attributes]) {
    if (name !== "open" && !fresh.hasAttribute(name)) shown.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (name === "style") shown.style.cssText = fresh.style.cssText;
    else if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  for (const handler of HANDLERS) shown[handler] = fresh[handler];
  const value = fresh.value;
  const [old, wanted] = [[...shown.childNodes], [...fresh.childNodes]];
  for (const [i, child] of wanted.entries()) {
    if (i < old.length) morph(old[i], child);
    else shown.append(child);
  }
  for (const child of old.slice(wanted.length)) child.remove();
  const typing = shown === document.activeElement && shown.type !== "range";
  if (shown.matches("input, select") && !typing && shown.value !== value) shown.value = value;
}

function card(id, title, aside, ...body) {
  return el(
    "section.card",
    { id, "aria-labelledby": `${id}-title` },
    el("header", el("h2", { id: `${id}-title` }, title), aside),
    body,
  );
}

function chip(tone, text) {
  return el("span.chip", { class: tone }, text);
}

function table(headings, rows) {
  return el(
    "div.scroll",
    { tabindex: 0 },
    el(
      "table",
      el(
        "thead",
        el(
          "tr",
          headings.map((heading) => el("th", { scope: "col" }, heading)),
        ),
      ),
      el(
        "tbody",
        rows.map(([first, ...rest]) =>
          el(
            "tr",
            el("th", { scope: "row" }, first),
            rest.map((cell) => el("td", cell)),
          ),
        ),
      ),
    ),
  );
}

/** Options are pairs of a value and its label. */
function choice(id, label, options, value, choose) {
  return el(
    "select",
    { id, "aria-label": label, value, onchange: (event) => choose(event.target.value) },
    options.map(([key, text]) => el("option", { value: key }, text)),
  );
}

/** The first few items, and the rest folded away. */
function firstFew(items, count, more) {
  if (items.length <= count + 1) return items;
  return [
    items.slice(0, count),
    el("details", el("summary", `${items.length - count} more ${more}`), items.slice(count)),
  ];
}

const GLYPHS = {
  brand: "M3.5 4h17M6 20.5v-3M12 20.5v-6.5M18 20.5v-10",
  curve: "M4 4v16h16M8 16c6 0 9-2 10.5-10",
  clock: "M12 7v5l3 2M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0",
  warning: "M12 9v4m0 3.5v.01M10.3 4 2.5 17.5A2 2 0 0 0 4.2 20.5h15.6a2 2 0 0 0 1.7-3L13.7 4a2 2 0 0 0-3.4 0",
  theme: "M12 3v18m0-13.5 6.5-1.7M12 12l8.7-2.3M12 16.5l8.7-2.3M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0",
};

function glyph(name) {
  return el("svg.glyph", { viewBox: "0 0 24 24", "aria-hidden": "true" }, el("path", { d: GLYPHS[name] }));
}

function blank(icon, title, ...text) {
  return el("div.blank", glyph(icon), el("h3", title), text);
}
