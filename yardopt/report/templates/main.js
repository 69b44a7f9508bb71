// Unpacks the plan and starts the parts. If this never runs, the page keeps its plain charts and tables.

async function unpack(text) {
  const packed = atob(text), bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  const plan = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  for (const table of plan.tables) table.jobs = [];
  plan.jobs = plan.jobs.map(([index, start, end, name, kind, cells]) => {
    const table = plan.tables[index], job = { table, start, end, name, kind, cells, isFound: true };
    table.jobs.push(job);
    return job;
  });
  return plan;
}

const plan = await unpack(byId("plan").textContent);
for (const part of document.querySelectorAll("[data-needs-script]")) part.hidden = false;
document.querySelectorAll("figure > svg").forEach((svg, index) => {
  if (plan.spots[index].length) answerInChart(svg, plan.spots[index], plan.jobs);
});
startWorkList(plan, startTimeline(plan));
