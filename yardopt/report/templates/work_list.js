// Searches the work list, and fills its tables a part at a time, so that a long one opens at once.

const ROWS_A_STEP = 200, MOST_FOUND_UNFOLDED = 300;

// A whole value, alone or after its header, comes first: "c1" should not bring up c10, nor "bay 1" every 1.
function matcherFor(query, tables, jobs) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean), phrase = words.join(" ");
  if (!phrase) return () => true;
  const equals = ({ table, cells }) => table.lowerHeading === phrase || cells.some((cell, column) => {
    const lower = cell.toLowerCase();
    return lower === phrase || (phrase.endsWith(lower) && `${table.lowerHeaders[column]} ${lower}` === phrase);
  });
  const holds = (job) => {
    job.text ??= [job.table.heading, ...job.cells].join(" ").toLowerCase();
    return words.every((word) => job.text.includes(word));
  };
  const namesColumn = tables.some((table) => table.lowerHeaders.includes(words.slice(0, -1).join(" ")));
  return namesColumn || jobs.some(equals) ? equals : holds;
}

function startWorkList({ tables, jobs, mostRowsAtOnce }, onFound) {
  const search = byId("search"), machine = byId("machine"), folds = document.querySelectorAll("#work details");

  function fill(table, most) {
    const shown = table.found.slice(0, most), rest = table.found.length - shown.length;
    const rows = document.createDocumentFragment();
    for (const job of shown) rows.append(element("tr", ...job.cells.map((cell) => element("td", cell))));
    table.body.replaceChildren(rows);
    table.rest.hidden = table.more.hidden = !rest;
    table.rest.textContent = `${count(rest)} more rows are not shown. A CSV or XLSX report holds them all.`;
    table.more.textContent = `Show ${count(Math.min(rest, Math.max(shown.length, ROWS_A_STEP)))} more`;
  }

  const refill = (table) => fill(table, table.fold.open ? ROWS_A_STEP : 0);

  function find() {
    const chosen = tables[machine.value], matches = matcherFor(search.value, tables, jobs);
    for (const job of jobs) job.isFound = (!chosen || job.table === chosen) && matches(job);
    const found = jobs.filter((job) => job.isFound).length, isNarrowed = Boolean(chosen || search.value.trim());
    const asked = search.value.trim() && ` for “${search.value.trim()}”`;
    byId("found").textContent = isNarrowed ? `${count(found)} of ${count(jobs.length)} rows${asked}` : "";
    for (const table of tables) {
      table.found = table.jobs.filter((job) => job.isFound);
      const [own, all] = [table.found.length, table.jobs.length];
      table.tally.textContent = own < all ? `· ${count(own)} of ${count(all)}` : `· ${count(all)} in all`;
      table.fold.hidden = !own;
      table.fold.open = isNarrowed ? Boolean(chosen) || found <= MOST_FOUND_UNFOLDED : table.wasOpen;
      refill(table);
    }
    onFound();
  }

  tables.forEach((table, index) => {
    const fold = folds[index], [rest, more] = [element("p"), element("button")];
    fold.querySelector(".note")?.remove();
    rest.className = "quiet";
    fold.append(rest, more);
    Object.assign(table, {
      fold, rest, more, wasOpen: fold.open, body: fold.querySelector("tbody"), tally: fold.querySelector("summary span"),
      lowerHeading: table.heading.toLowerCase(),
      lowerHeaders: table.headers.map((header) => header.toLowerCase().replace(/ \(.*/, "")),
    });
    fold.addEventListener("toggle", () => table.body.rows.length || refill(table));
    more.addEventListener("click", () => fill(table, Math.max(2 * table.body.rows.length, ROWS_A_STEP)));
    machine.add(new Option(table.heading, index));
  });
  search.addEventListener("input", find);
  machine.addEventListener("change", find);

  // Paper cannot be unfolded, so it gets every row that was found.
  let beforePrint = [];
  addEventListener("beforeprint", () => {
    const shown = tables.filter((table) => table.found.length);
    const fits = shown.reduce((sum, table) => sum + table.found.length, 0) <= mostRowsAtOnce;
    beforePrint = shown.map((table) => [table, table.fold.open, table.body.rows.length]);
    for (const table of shown) {
      fill(table, fits ? Infinity : Math.ceil(mostRowsAtOnce / shown.length));
      table.fold.open = true;
    }
  });
  addEventListener("afterprint", () => {
    for (const [table, open, rows] of beforePrint) {
      table.fold.open = open;
      fill(table, rows);
    }
  });
  find();
}
