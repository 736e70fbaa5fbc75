"use strict";
const { figures, periods } = JSON.parse(document.getElementById("data").textContent);
const slider = document.getElementById("decade");
const plots = [...document.querySelectorAll(".plot")];
const CONFIG = { displayModeBar: false, showTips: false, typesetMath: false };
// What a figure's height allows for its legend.
const LEGEND_HEIGHT = 30;
// What fits between the margins of both A4 and Letter.
const PRINT_WIDTH = 680;
// Any narrower and the labels of a long chain collide, so on a phone it scrolls sideways.
const SANKEY_WIDTH = 720;
const BUSY_MS = 150;
const stale = new Set();
let printing = false;

function period() {
  return periods[slider ? slider.valueAsNumber : 0] ?? [];
}

function figureOf(plot) {
  const choices = figures[plot.dataset.figure];
  const chosen = plot.closest("figure").querySelector("select")?.value ?? Object.keys(choices)[0];
  return Object.hasOwn(choices, chosen) ? choices[chosen] : null;
}

function isStepped(plot) {
  return Boolean(figureOf(plot)?.data.some((trace) => trace.meta));
}

function tracesOf(figure) {
  return (figure?.data ?? []).filter((trace) => !trace.meta || trace.meta.decade === period()[0]);
}

function draw(plot) {
  stale.delete(plot);
  const figure = figureOf(plot);
  const data = tracesOf(figure);
  const crowded = plot.closest(".wide") && data[0]?.node?.label.length > 8;
  const least = crowded ? SANKEY_WIDTH : (figure?.layout.meta?.least_width ?? 0);
  const width = printing ? PRINT_WIDTH : Math.max(plot.clientWidth, least);
  plot.classList.toggle("scrolls", !printing && width > plot.clientWidth);
  plot.classList.toggle("stepped", isStepped(plot));
  plot.classList.toggle("empty", isStepped(plot) ? !data.some((trace) => trace.meta) : !figure);
  plot.querySelector(".key")?.remove();
  if (!data.length) return Plotly.purge(plot);
  const layout = { ...structuredClone(figure.layout), width, showlegend: false };
  // A finger on a figure should scroll the page.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  const legend = legendOf(data, figure.layout, () => Plotly.react(plot, data, plot.layout, CONFIG));
  if (legend) {
    plot.append(legend);
    layout.height -= LEGEND_HEIGHT;
  }
  // A Sankey diagram that is updated glides to its new shape, and would be printed on the way.
  return (data[0].node ? Plotly.newPlot : Plotly.react)(plot, data, layout, CONFIG);
}

// With Plotly's own legend, since a picture holds nothing of the page around it.
function save(plot) {
  const figure = figureOf(plot);
  if (!tracesOf(figure).length) return;
  const { showlegend, height } = figure.layout;
  const picture = { data: tracesOf(figure), layout: { ...plot.layout, showlegend } };
  const filename = plot.closest("figure").id;
  Plotly.downloadImage(picture, { format: "png", filename, width: plot.layout.width, height, scale: 2 });
}

function distanceFromView(plot) {
  const box = plot.getBoundingClientRect();
  return Math.max(0, box.top - innerHeight, -box.bottom);
}

// The nearest figures first, with pauses, so that the page answers while the rest are drawn.
async function redraw(some) {
  const busy = stale.size > 0;
  some.forEach((plot) => stale.add(plot));
  if (busy) return;
  delete document.body.dataset.drawn;
  let rested = -Infinity;
  while (stale.size) {
    const nearest = [...stale].reduce((a, b) => (distanceFromView(b) < distanceFromView(a) ? b : a));
    await draw(nearest);
    if (performance.now() - rested < BUSY_MS) continue;
    await new Promise((resume) => setTimeout(resume));
    rested = performance.now();
  }
  document.body.dataset.drawn = period()[0] ?? "";
}

function namePeriod() {
  document.querySelectorAll(".period").forEach((label) => (label.textContent = period()[1] ?? ""));
  slider?.setAttribute("aria-valuetext", period()[1]);
}

function sortBy(header) {
  const body = header.closest("table").tBodies[0];
  const numeric = header.classList.contains("number");
  const before = header.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : numeric;
  const compare = (a, b) => {
    if (!numeric) return (descending ? -1 : 1) * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    const blanksLast = (a.dataset.value === "") - (b.dataset.value === "");
    return blanksLast || (descending ? -1 : 1) * (a.dataset.value - b.dataset.value);
  };
  body.append(...[...body.rows].sort((a, b) => compare(a.cells[header.cellIndex], b.cells[header.cellIndex])));
  [...header.parentNode.cells].forEach((cell) => cell.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
}

slider?.addEventListener("input", () => {
  namePeriod();
  redraw(plots.filter(isStepped));
});
for (const select of document.querySelectorAll("select")) {
  select.addEventListener("change", () => redraw(select.closest("figure").querySelectorAll(".plot")));
}
for (const button of document.querySelectorAll(".save")) {
  button.addEventListener("click", () => save(button.parentNode.querySelector(".plot")));
}
for (const header of document.querySelectorAll("th")) header.addEventListener("click", () => sortBy(header));
// In a frame made with srcdoc, a plain link would load the page around it.
for (const link of document.querySelectorAll("nav a")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    document.querySelector(link.getAttribute("href")).scrollIntoView();
  });
}

let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== drawnWidth && !printing) redraw(plots);
  drawnWidth = innerWidth;
});
addEventListener("beforeprint", () => {
  printing = true;
  plots.forEach(draw);
});
addEventListener("afterprint", () => {
  printing = false;
  redraw(plots);
});

namePeriod();
redraw(plots);
