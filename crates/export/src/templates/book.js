// Shows a route book one step at a time, as a phone needs it. The address remembers the step.
"use strict";

const PHONE = "(max-width: 700px)";
/** In the map's own units, of which ten make a millimetre on paper. */
const LEAST_VIEW = 560;
const VIEW_MARGIN = 160;

const entries = [...document.querySelectorAll("tbody")];
const maps = [...document.querySelectorAll("svg")];
const wholeViews = maps.map((map) => map.getAttribute("viewBox") ?? "");

/** The first page is step 0. @returns {number} */
function currentStep() {
  return Math.min(Number(location.hash.replace("#step-", "")) || 0, entries.length);
}

function showWholeMaps() {
  maps.forEach((map, index) => map.setAttribute("viewBox", wholeViews[index]));
}

/** @param {SVGGElement} line */
function zoomTo(line) {
  const { x, y, width, height } = line.getBBox();
  const [across, down] = [width, height].map((size) => Math.max(size + VIEW_MARGIN, LEAST_VIEW));
  line.ownerSVGElement?.setAttribute("viewBox", `${x + (width - across) / 2} ${y + (height - down) / 2} ${across} ${down}`);
}

function showStep() {
  showWholeMaps();
  for (const shown of document.querySelectorAll(".current")) shown.classList.remove("current");
  if (!document.body.classList.contains("stepping")) return;
  const entry = entries[currentStep() - 1];
  const page = entry?.closest(".page") ?? document.querySelector(".page");
  const drawn = entry && page ? [...page.querySelectorAll(`[data-step="${currentStep()}"]`)] : [];
  for (const shown of [page, entry, ...drawn]) shown?.classList.add("current");
  if (drawn[0] instanceof SVGGElement) zoomTo(drawn[0]);
  scrollTo(0, 0);
}

/** @param {number} by */
function move(by) {
  location.replace(`#step-${Math.max(0, Math.min(currentStep() + by, entries.length))}`);
}

/** @param {string} id @param {() => void} action */
function onClick(id, action) {
  document.getElementById(id)?.addEventListener("click", action);
}

onClick("previous", () => move(-1));
onClick("next", () => move(1));
onClick("switch", () => {
  document.body.classList.toggle("stepping");
  showStep();
});
addEventListener("hashchange", showStep);
addEventListener("beforeprint", showWholeMaps);
addEventListener("afterprint", showStep);
document.querySelector("nav")?.removeAttribute("hidden");
document.body.classList.toggle("stepping", matchMedia(PHONE).matches);
showStep();
