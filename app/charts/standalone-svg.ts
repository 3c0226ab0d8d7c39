/** Redraws a figure, as it is laid out on the page, as an SVG file that needs nothing else. */
import fontUrl from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";

const SVG = "http://www.w3.org/2000/svg";
/** Controls, and anything else that means nothing in a picture. */
const LEFT_OUT =
  "button, input, select, label:not(:has(~ output)), details, [role=tooltip], [role=status], [data-screen-only]";
const SHAPE_STYLES =
  "fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linejoin opacity".split(" ");
const TEXT_STYLES = "font-size font-weight font-variant-numeric text-anchor dominant-baseline".split(" ");
const PAGE_ATTRIBUTES = /^(class|style|tabindex|role|name|aria-.*|data-.*)$/;
// eslint-disable-next-line no-control-regex -- XML cannot hold these characters, even escaped
const NOT_XML = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;

function make(name: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/** A mixed colour is computed as `color(srgb …)`, which only browsers read. */
const plainColour = (value: string) =>
  value.replace(/^color\(srgb (\S+) (\S+) ([^ )]+)(?: \/ (\S+))?\)$/, (_, red, green, blue, alpha = 1) => {
    const channels = [red, green, blue].map((channel) => Math.round(255 * channel));
    return `rgba(${channels.join(", ")}, ${alpha})`;
  });

function boxOf(element: Element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x, y, width, height };
}

/** A shape and all below it, with the styles that the page gives them. */
function copyShape(shape: Element): Element[] {
  if (shape.matches(".recharts-tooltip-cursor, .recharts-active-dot")) return [];
  if (shape instanceof SVGForeignObjectElement) {
    const place = Object.fromEntries(
      ["x", "y", "width", "height"].map((key) => [key, shape.getAttribute(key) ?? 0]),
    );
    return Array.from(shape.querySelectorAll("canvas"), (canvas) =>
      make("image", { ...place, preserveAspectRatio: "none", href: canvas.toDataURL() }),
    );
  }
  const copy = shape.cloneNode() as Element;
  for (const key of copy.getAttributeNames()) if (PAGE_ATTRIBUTES.test(key)) copy.removeAttribute(key);
  const style = getComputedStyle(shape);
  for (const key of shape instanceof SVGTextElement ? [...SHAPE_STYLES, ...TEXT_STYLES] : SHAPE_STYLES)
    copy.setAttribute(key, plainColour(style.getPropertyValue(key)));
  for (const child of shape.childNodes)
    copy.append(...(child instanceof Element ? copyShape(child) : [child.cloneNode()]));
  return [copy];
}

/** Text as the page broke it into lines, and cut it short at `right`. */
function linesOf(node: Text, right: number): { text: string; box: DOMRect }[] {
  const range = document.createRange();
  const lines: { text: string; box: DOMRect; cut?: boolean }[] = [];
  for (const { 0: character, index } of node.data.matchAll(/./gsu)) {
    range.setStart(node, index);
    range.setEnd(node, index + character.length);
    const box = range.getBoundingClientRect();
    const line = lines.at(-1);
    if (box.width === 0 && /\s/.test(character)) continue;
    if (!line || box.top >= line.box.top + line.box.height / 2) lines.push({ text: character, box });
    else if (box.right <= right + 1) line.text += character;
    else if (!line.cut) Object.assign(line, { text: `${line.text.slice(0, -2)}…`, cut: true });
  }
  return lines;
}

function copyText(node: Text, parent: Element, style: CSSStyleDeclaration): Element[] {
  const look = {
    fill: plainColour(style.color),
    "font-size": style.fontSize,
    "font-weight": style.fontWeight,
    "dominant-baseline": "central",
    style: `white-space: pre; font-variant-numeric: ${style.fontVariantNumeric}; letter-spacing: ${style.letterSpacing}`,
  };
  const { x, y, width, height } = boxOf(parent);
  if (style.writingMode !== "horizontal-tb") {
    const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(-90)`;
    return [make("text", { ...look, transform, "text-anchor": "middle" }, node.data)];
  }
  return linesOf(node, style.textOverflow === "ellipsis" ? x + width : Infinity).map(({ text, box }) =>
    make("text", { ...look, x: box.x, y: box.y + box.height / 2 }, text),
  );
}

/** An element's background, and the line that a legend draws as a border. */
function copyBox(element: Element, style: CSSStyleDeclaration): Element[] {
  const box = boxOf(element);
  if (style.backgroundColor !== "rgba(0, 0, 0, 0)")
    return [
      make("rect", { ...box, rx: parseFloat(style.borderRadius), fill: plainColour(style.backgroundColor) }),
    ];
  const thickness = parseFloat(style.borderTopWidth);
  if (thickness === 0) return [];
  return [
    make("path", {
      d: `M${box.x} ${box.y + thickness / 2}h${box.width}`,
      stroke: plainColour(style.borderTopColor),
      "stroke-width": thickness,
      "stroke-dasharray": style.borderTopStyle === "dashed" ? "4 3" : "none",
    }),
  ];
}

function copyElement(element: Element): Element[] {
  if (element.matches(LEFT_OUT) || !element.checkVisibility({ visibilityProperty: true })) return [];
  if (element instanceof SVGSVGElement) {
    const { x, y } = boxOf(element);
    return [make("g", { transform: `translate(${x} ${y})` }, ...[...element.children].flatMap(copyShape))];
  }
  const style = getComputedStyle(element);
  const inside = [...element.childNodes].flatMap((child) =>
    child instanceof Element
      ? copyElement(child)
      : child instanceof Text
        ? copyText(child, element, style)
        : [],
  );
  return [...copyBox(element, style), ...inside];
}

/** A picture cannot reach the page's fonts. Without this one it falls back on the reader's own. */
async function fontFace(): Promise<string> {
  const response = await fetch(fontUrl).catch(() => undefined);
  if (!response?.ok) return "";
  const bytes = Array.from(new Uint8Array(await response.arrayBuffer()), (byte) => String.fromCharCode(byte));
  const source = `url(data:font/woff2;base64,${btoa(bytes.join(""))})`;
  return `@font-face { font-family: "Inter Variable"; font-weight: 100 900; src: ${source}; }`;
}

export async function standaloneSvg(figure: Element, title: string): Promise<Blob> {
  const font = await fontFace();
  const { x, y, width, height } = boxOf(figure);
  const { fontFamily, backgroundColor } = getComputedStyle(figure);
  const svg = make(
    "svg",
    { width, height, viewBox: `${x} ${y} ${width} ${height}`, "font-family": fontFamily },
    make("title", {}, title),
    make("style", {}, font),
    make("rect", { x, y, width, height, fill: plainColour(backgroundColor) }),
    ...[...figure.children].flatMap(copyElement),
  );
  const text = new XMLSerializer().serializeToString(svg).replace(NOT_XML, "\ufffd");
  return new Blob([text], { type: "image/svg+xml" });
}

const PNG_SCALE = 2;

export async function svgToPng(svg: Blob): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
    canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/png" });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
