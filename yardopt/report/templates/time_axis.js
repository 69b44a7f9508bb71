// Round times for the timeline's axis, in the form that the work list uses.

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

// Pairs of a time and its label, at least `gap` apart, and the axis's title.
function timeTicks({ unit, seconds, isClock }, first, last, gap) {
  const clockStep = CLOCK_STEPS.find((step) => step >= gap * seconds) ?? 86400 * Math.ceil(gap * seconds / 86400);
  const step = isClock ? clockStep / seconds : roundStep(gap);

  function label(time) {
    if (!isClock) return (time + 0).toLocaleString("en", { maximumFractionDigits: 6 });
    const all = Math.round(time * seconds), padded = (part) => `:${String(part % 60).padStart(2, "0")}`;
    return Math.floor(all / 3600) + padded(Math.floor(all / 60)) + (clockStep < 60 ? padded(all) : "");
  }

  const ticks = [];
  for (let index = Math.ceil(first / step); index * step <= last; index++) ticks.push([index * step, label(index * step)]);
  return { ticks, title: `Time (${isClock ? (clockStep < 60 ? "h:mm:ss" : "h:mm") : unit})` };
}
