"use strict";
// Legends as plain text. Plotly measures each entry of its own several times, and then lays the figure out again.
const SYMBOLS = { circle: "●", square: "■", diamond: "◆", "triangle-up": "▲", cross: "✚" };
const stripes = (angle) => `repeating-linear-gradient(${angle}deg, white 0 1px, transparent 1px 4px)`;
const HATCHINGS = {
  "/": stripes(135),
  "-": stripes(0),
  x: `${stripes(135)}, ${stripes(45)}`,
  ".": "radial-gradient(white 1px, transparent 1.5px) 0 0 / 4px 4px",
};
const ESCAPES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&#36;": "$", "&#37;": "%" };

function element(tag, className, escaped = "") {
  const textContent = escaped.replace(/&[#\w]+;/g, (code) => ESCAPES[code] ?? code);
  return Object.assign(document.createElement(tag), { className, textContent });
}

function swatch(trace) {
  const mark = element("i", "swatch");
  const colour = trace.fillcolor ?? trace.marker?.color ?? trace.line?.color;
  if (trace.type !== "scatter" || trace.fill) {
    const hatching = HATCHINGS[(trace.fillpattern ?? trace.marker?.pattern)?.shape];
    mark.style.background = hatching ? `${hatching}, ${colour}` : colour;
    return mark;
  }
  mark.style.color = colour;
  mark.classList.add("stroke");
  if (trace.mode.includes("lines")) mark.classList.add(trace.line?.dash === "dash" ? "dashed" : "solid");
  if (trace.mode.includes("markers")) mark.textContent = SYMBOLS[trace.marker?.symbol ?? "circle"];
  return mark;
}

// The legend of some traces, or null. A click on an entry hides or shows its trace, and calls `changed`.
function legendOf(data, layout, changed) {
  const listed = data.filter((trace) => trace.name && trace.showlegend !== false);
  if (!layout.showlegend || !listed.length) return null;
  const legend = element("div", "key");
  if (layout.legend.title?.text) legend.append(element("span", "note", layout.legend.title.text));
  for (const trace of listed) {
    const entry = legend.appendChild(element("button", "", trace.name));
    entry.prepend(swatch(trace));
    entry.ariaPressed = trace.visible !== false;
    entry.addEventListener("click", () => {
      entry.ariaPressed = trace.visible = trace.visible === false;
      changed();
    });
  }
  return legend;
}
