// The work list as bars over time, to zoom into. Only the lanes in view are drawn, so any size is quick.

const COLOURS = ["#0b6cb5", "#c8590a", "#0a8560", "#a8488c"];
// In pixels. Lanes get thinner as they get more, down to the height of their names.
const AXIS = 26, RIGHT = 14, THINNEST = 14, THICKEST = 22, ALL_LANES = 560;
const FEW_FOUND = 12, MOST_LANES_TRIED = 100;

// A table's jobs share a lane unless they overlap, as delivery windows do.
function lanesOf(table) {
  const lanes = [];
  for (const job of [...table.jobs].sort((one, other) => one.start - other.start)) {
    const free = lanes.slice(0, MOST_LANES_TRIED).find((lane) => lane.jobs.at(-1).end <= job.start + 1e-6);
    if (free) free.jobs.push(job);
    else lanes.push({ table, isFirst: !lanes.length, jobs: [job] });
  }
  return lanes;
}

function spanOf(jobs) {
  return jobs.reduce(([first, last], job) => [Math.min(first, job.start), Math.max(last, job.end)], [Infinity, -Infinity]);
}

// Returns the function to call when the jobs' `isFound` has changed.
function startTimeline({ tables, jobs, axis }) {
  const box = byId("lanes"), canvas = box.querySelector("canvas"), pen = canvas.getContext("2d");
  const allLanes = tables.flatMap(lanesOf), kinds = [...new Set(jobs.map((job) => job.kind))].sort().reverse();
  const colours = new Map(kinds.map((kind, index) => [kind, COLOURS[index % COLOURS.length]]));
  const [opens, closes] = spanOf(jobs), whole = closes - opens || 1;
  const shortest = jobs.reduce((least, job) => Math.min(least, job.end - job.start || Infinity), whole);
  const closest = Math.max(shortest, whole / 1e7);
  let lanes = allLanes, first = opens, length = whole, marked = null, left = 0, width = 0, height = 0, pitch = 0;
  const scale = () => (width - left - RIGHT) / length;
  const xOf = (time) => left + (time - first) * scale();
  const timeAt = (x) => first + (x - left) / scale();
  const topOf = (index) => AXIS + index * pitch - box.scrollTop;

  function show(from, duration) {
    length = clamp(duration, closest, whole);
    first = clamp(from, opens, opens + whole - length);
    byId("zoom-in").disabled = length <= closest;
    byId("zoom-out").disabled = byId("whole").disabled = length >= whole;
    byId("earlier").disabled = first <= opens;
    byId("later").disabled = first >= opens + whole - length;
    hideDetails();
    draw();
  }

  function zoom(factor, about = first + length / 2) {
    const duration = clamp(length / factor, closest, whole);
    show(about - (about - first) * duration / length, duration);
  }

  function resize() {
    pitch = clamp(Math.floor(ALL_LANES / lanes.length), THINNEST, THICKEST);
    canvas.parentElement.style.height = `${AXIS + lanes.length * pitch + 2}px`;
    [width, height] = [box.clientWidth, box.clientHeight];
    byId("more-lanes").hidden = canvas.parentElement.offsetHeight <= height + 1;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
    const widest = tables.reduce((most, table) => Math.max(most, pen.measureText(table.heading).width), 90);
    left = Math.min(widest + 16, 0.36 * width, 220);
    draw();
  }

  function fill(colour, ...rectangle) {
    pen.fillStyle = colour;
    pen.fillRect(...rectangle);
  }

  function write(text, colour, align, x, y) {
    Object.assign(pen, { fillStyle: colour, textAlign: align });
    pen.fillText(text, x, y);
  }

  // Names tend to differ at their ends, so the middle goes.
  function shortened(text, room) {
    const letters = [...text];
    for (let kept = Math.min(letters.length >> 1, 20); kept && pen.measureText(text).width > room; kept--) {
      text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
    }
    return text;
  }

  function drawLane(lane, top) {
    const y = top + 1.5, inView = lane.jobs.filter((job) => job.end >= first && job.start <= first + length);
    // Found jobs go last, so that a thin one is not covered.
    for (const job of [...inView.filter((job) => !job.isFound), ...inView.filter((job) => job.isFound)]) {
      const from = Math.max(xOf(job.start), left), full = Math.min(xOf(job.end), width - RIGHT) - from;
      const size = full > 3 ? full - 1 : Math.max(full, 1);
      fill(job.isFound ? colours.get(job.kind) : "#dfe3e8", from, y, size, pitch - 3);
      if (size > 14 && pen.measureText(job.name).width < size - 4) {
        write(job.name, job.isFound ? "#fff" : "#5a6472", "center", from + size / 2, top + pitch / 2 + 1);
      }
    }
    for (const job of inView.filter((job) => job.name === marked?.name)) {
      const from = Math.max(xOf(job.start), left);
      Object.assign(pen, { strokeStyle: "#1c2430", lineWidth: 2 });
      pen.strokeRect(from, y, xOf(job.end) - from, pitch - 3);
    }
  }

  function draw() {
    const { ticks, title } = timeTicks(axis, first, first + length, 60 / Math.max(scale(), 60 / length));
    fill("#fff", 0, 0, width, height);
    for (const [time] of ticks) fill("#e6e8eb", xOf(time), AXIS, 1, height);
    const topmost = Math.round(box.scrollTop / pitch);
    for (let index = Math.max(topmost - 1, 0); index < lanes.length && topOf(index) < height; index++) {
      const lane = lanes[index], top = topOf(index);
      if (lane.isFirst || index === topmost) {
        write(shortened(lane.table.heading, left - 12), "#1c2430", "left", 6, top + pitch / 2 + 1);
      }
      drawLane(lane, top);
    }
    fill("#f2f4f7", 0, 0, width, AXIS);
    write(title, "#5a6472", "left", 6, AXIS / 2);
    for (const [time, label] of ticks) {
      const half = pen.measureText(label).width / 2;
      write(label, "#1c2430", "center", clamp(xOf(time), left + half - 4, width - half - 2), AXIS / 2);
    }
  }

  function jobAt({ offsetX, offsetY }, reach) {
    const lane = lanes[Math.floor((offsetY - AXIS + box.scrollTop) / pitch)], time = timeAt(offsetX);
    if (!lane || offsetY < AXIS || offsetX < left) return null;
    let nearest = null, least = reach / scale();
    for (const job of lane.jobs) {
      const distance = Math.max(job.start - time, time - job.end, 0);
      if (distance < least) [nearest, least] = [job, distance];
    }
    return nearest;
  }

  function mark(job) {
    marked = job;
    draw();
    return () => mark(null);
  }

  let grabbed = null;
  canvas.addEventListener("pointerdown", (event) => {
    grabbed = timeAt(event.offsetX);
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (canvas.hasPointerCapture(event.pointerId)) show(first + grabbed - timeAt(event.offsetX), length);
  });
  canvas.addEventListener("dblclick", (event) => zoom(4, timeAt(event.offsetX)));
  canvas.addEventListener("wheel", (event) => {
    // A plain turn of the wheel still scrolls the page. A pinch on a touchpad comes as a turn with Ctrl.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** (-clamp(event.deltaY, -50, 50) / 70), timeAt(event.offsetX));
  }, { passive: false });
  answerPointer(canvas, jobAt, mark);
  box.addEventListener("scroll", draw);
  byId("zoom-in").addEventListener("click", () => zoom(3));
  byId("zoom-out").addEventListener("click", () => zoom(1 / 3));
  byId("earlier").addEventListener("click", () => show(first - 0.8 * length, length));
  byId("later").addEventListener("click", () => show(first + 0.8 * length, length));
  byId("whole").addEventListener("click", () => show(opens, whole));
  // The box's own height follows from `resize`, so its parent is watched and the work waits for the next frame.
  new ResizeObserver(() => requestAnimationFrame(resize)).observe(box.parentElement);

  for (const [kind, colour] of kinds.length > 1 ? colours : []) {
    byId("kinds").appendChild(element("span", kind)).style.setProperty("--colour", colour);
  }

  let isOnFew = false;
  return function showFound() {
    const found = jobs.filter((job) => job.isFound), wasOnFew = isOnFew;
    lanes = allLanes.filter((lane) => lane.jobs.some((job) => job.isFound));
    resize();
    isOnFew = found.length > 0 && found.length <= FEW_FOUND && found.length < jobs.length;
    if (isOnFew) {
      const [from, to] = spanOf(found), margin = Math.max((to - from) / 4, 3 * (found[0].end - found[0].start), closest);
      show(from - margin, to - from + 2 * margin);
    } else if (wasOnFew) show(opens, whole);
    else show(first, length);
  };
}
