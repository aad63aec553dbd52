// A server cannot tell that its own clock is fast. The device that reads its status page can.

const row = /** @type {HTMLElement} */ (document.getElementById("clock"));
const secondsAhead = (Date.parse(row.dataset.now ?? "") - Date.now()) / 1000;

if (Math.abs(secondsAhead) > Number(row.dataset.toleranceSeconds)) {
  const minutes = Math.round(Math.abs(secondsAhead) / 60);
  const gap = minutes < 120 ? `${minutes} minutes` : `${Math.round(minutes / 60).toLocaleString("en")} hours`;
  const direction = secondsAhead > 0 ? "ahead of" : "behind";
  row.querySelector(".muted")?.append(` It is ${gap} ${direction} this device. Put the wrong one right.`);
  const badge = /** @type {HTMLElement} */ (row.querySelector(".badge"));
  badge.className = "badge warn";
  badge.textContent = "Needs attention";
}
