// The card with a job's details. These files are joined into one script, and only ever write names as text.

const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const count = (number) => number.toLocaleString("en");

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const card = byId("details");
let unmark = () => {};

function hideDetails() {
  card.hidden = true;
  unmark();
  unmark = () => {};
}

function showDetails(job, { clientX, clientY }) {
  const facts = job.table.headers.flatMap((header, column) =>
    job.cells[column] && job.cells[column] !== job.name ? [element("dt", header), element("dd", job.cells[column])] : []);
  card.replaceChildren(element("b", job.name), element("p", job.table.heading), element("dl", ...facts));
  // Measured at the left edge, where nothing squeezes it.
  card.style.left = 0;
  card.hidden = false;
  const { width, height } = card.getBoundingClientRect(), { clientWidth, clientHeight } = document.documentElement;
  const beside = (at, size, room) => clamp(at + 16 + size < room ? at + 16 : at - 16 - size, 4, room - size - 4);
  card.style.left = `${beside(clientX, width, clientWidth)}px`;
  card.style.top = `${beside(clientY, height, clientHeight)}px`;
}

// `jobAt(event, reach)` gives the job within so many pixels, if any. `mark(job)` returns what undoes it.
function answerPointer(target, jobAt, mark) {
  function answer(event) {
    hideDetails();
    const job = jobAt(event, event.pointerType === "touch" ? 20 : 8);
    if (job) {
      unmark = mark(job);
      showDetails(job, event);
    }
  }
  target.addEventListener("pointerup", answer);
  target.addEventListener("pointermove", (event) => event.buttons || answer(event));
  // A finger leaves as soon as it has tapped.
  target.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hideDetails());
}

addEventListener("pointerdown", hideDetails);
addEventListener("scroll", hideDetails, true);
addEventListener("keydown", (event) => event.key === "Escape" && hideDetails());
