// Draws labelled points with Chart.js.

import Chart from "chart.js/auto";
import { shortened } from "../values.js";
import { isNumeric } from "./series.js";

const LONGEST_LABEL = 16;
const PALETTE = [
  ...["#5560e0", "#f5a623", "#1fa187", "#e0557a", "#8e5bd8", "#2ba6de"],
  ...["#8fb339", "#e8743b", "#7a869a", "#c65fc0", "#a8763e"],
];

export function draw(canvas, type, points, labels, values) {
  const style = getComputedStyle(canvas);
  Chart.defaults.color = style.color;
  Chart.defaults.font.family = style.fontFamily;
  Chart.defaults.font.size = 0.9 * parseFloat(style.fontSize);

  const isPie = type === "pie";
  // Numbers keep their distances along the axis; other labels stand side by side.
  const isSpread = ["scatter", "line"].includes(type) && labels && isNumeric(labels);
  const dataset = {
    label: values.name,
    data: points.map(({ label, value }) => (isSpread ? { x: Number(label), y: value } : value)),
    backgroundColor: isPie ? PALETTE : PALETTE[0],
    borderColor: isPie ? style.borderColor : PALETTE[0],
    borderRadius: type === "bar" ? 4 : 0,
    pointRadius: points.length > 30 ? 2 : 4.5,
    showLine: type === "line",
  };
  const axis = (text) => ({ title: { display: true, text }, grid: { color: "#8883" } });
  const scales = {
    x: {
      ...axis(labels?.name ?? "index"),
      type: isSpread ? "linear" : "category",
      offset: !isSpread,
    },
    y: axis(values.name),
  };
  return new Chart(canvas, {
    type: type === "scatter" && !isSpread ? "line" : type,
    data: {
      labels: isSpread ? undefined : points.map(({ label }) => shortened(label, LONGEST_LABEL)),
      datasets: [dataset],
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      plugins: {
        legend: { display: isPie, position: "right", labels: { boxWidth: 14 } },
        tooltip: { callbacks: { title: ([item]) => points[item.dataIndex].label } },
      },
      scales: isPie ? {} : scales,
    },
  });
}
