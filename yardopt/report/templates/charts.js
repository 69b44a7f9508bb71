// Finds the job that the reader points at in a chart, from the boxes and lines that the chart declares.

const STEPS_A_POINT = 20;

function distanceTo({ isLine, x0, y0, x1, y1 }, x, y) {
  if (isLine) {
    const [across, down] = [x1 - x0, y1 - y0];
    const share = clamp(((x - x0) * across + (y - y0) * down) / (across ** 2 + down ** 2 || 1), 0, 1);
    return Math.hypot(x - x0 - share * across, y - y0 - share * down);
  }
  const beyond = (at, one, other) => Math.max(Math.min(one, other) - at, at - Math.max(one, other), 0);
  // Of boxes that overlap, the one whose middle is nearest.
  const offMiddle = Math.abs(x - (x0 + x1) / 2) + Math.abs(y - (y0 + y1) / 2);
  return Math.hypot(beyond(x, x0, x1), beyond(y, y0, y1)) + offMiddle / 1e4;
}

function answerInChart(svg, [rows, lines, ...corners], jobs) {
  const spots = rows.map((row, index) => {
    const [x0, y0, x1, y1] = corners.map((column) => column[index] / STEPS_A_POINT);
    return { job: jobs[row], isLine: lines[index], x0, y0, x1, y1 };
  });

  function jobAt({ clientX, clientY }, reach) {
    const toChart = svg.getScreenCTM().inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toChart);
    let nearest = null, least = reach * toChart.a;
    for (const spot of spots) {
      const distance = distanceTo(spot, x, y);
      if (distance < least) [nearest, least] = [spot.job, distance];
    }
    return nearest;
  }

  // Also the job's other stages, since they are what a reader looks for next.
  function mark(job) {
    const path = document.createElementNS(svg.namespaceURI, "path");
    const outline = ({ isLine, x0, y0, x1, y1 }) => `M${x0} ${y0}` + (isLine ? `L${x1} ${y1}` : `H${x1}V${y1}H${x0}Z`);
    path.setAttribute("d", spots.filter((spot) => spot.job.name === job.name).map(outline).join(""));
    path.setAttribute("class", "mark");
    svg.append(path);
    return () => path.remove();
  }

  answerPointer(svg, jobAt, mark);
}
