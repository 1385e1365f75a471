"use strict";
const selectors = [...document.querySelectorAll("select")];
const figures = [...document.querySelectorAll("figure")].map((element) => ({
  plot: element.querySelector(".chart"),
  button: element.querySelector("button"),
  ...JSON.parse(element.querySelector("script").textContent),
}));

const dependsOn = (trace, selector) => trace.meta !== undefined && selector.id in trace.meta;
const isChosen = (trace) =>
  selectors.every((selector) => !dependsOn(trace, selector) || trace.meta[selector.id] === Number(selector.value));

// Plotly writes into what it is given, so it gets copies.
function draw(figure) {
  const traces = structuredClone(figure.data.filter(isChosen));
  const config = { responsive: true, displayModeBar: false };
  return Plotly.react(figure.plot, traces, structuredClone(figure.layout), config);
}

function save(figure) {
  const filename = figure.layout.title.text.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  const { clientWidth: width, clientHeight: height } = figure.plot;
  return Plotly.downloadImage(figure.plot, { format: "svg", filename, width, height });
}

// One figure at a time, so that the page can be read and scrolled meanwhile.
let unfinished = 0;
async function drawAll(some) {
  unfinished += 1;
  document.body.dataset.state = "drawing";
  for (const figure of some) {
    await new Promise((resume) => setTimeout(resume));
    await draw(figure);
  }
  unfinished -= 1;
  if (!unfinished) document.body.dataset.state = "ready";
}

for (const selector of selectors) {
  const affected = figures.filter((figure) => figure.data.some((trace) => dependsOn(trace, selector)));
  selector.addEventListener("change", () => drawAll(affected));
}
for (const figure of figures) figure.button.addEventListener("click", () => save(figure));
drawAll(figures);
