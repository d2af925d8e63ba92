// Searches, sorts and filters the rows that compliance/output/reports/explorer.py puts in the page.
// It judges nothing and words no finding. Users' text reaches the page only as text nodes.
"use strict";

const ROWS_A_PAGE = 50;
// On the map, in the units of its SVG: how far a mark reaches, and by how much a click may miss it.
const MARK_PT = 2.5;
const NEAR_PT = 5;
const ATTENTION = "attention";
const NO_FIGURE = "–";

const byId = (id) => document.getElementById(id);
const withCommas = (count) => count.toLocaleString("en");
const inNaturalOrder = new Intl.Collator("en", { numeric: true, sensitivity: "base" }).compare;
const map = document.querySelector(".register-map svg");

let register; // as explorer.py gives it
let matching = []; // the rows that the filters leave, in their order
const view = { sort: "rank", descending: false, page: 0, near: null, open: new Set() };

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function button(className, text, onClick) {
  const node = element("button", className, text);
  node.type = "button";
  if (onClick) node.addEventListener("click", onClick);
  return node;
}

const badge = (status) => element("span", `badge ${status}`, register.words[status]);

// ---- Filtering

// Unicode does not split these into a letter and an accent.
const PLAIN_LETTERS = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };

// Without case, accents or the commas of thousands, so that "zurich 6034" finds Zürich at 6,034.2 MHz.
function plain(text) {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return unaccented.replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter).replace(/(\d),(?=\d{3})/g, "$1");
}

function hasWords(row, words) {
  if (words.length === 0) return true;
  row.searched ??= plain(`${row.subject} ${row.name} ${row.frequency} ${row.mhz ?? ""} ${row.file}:${row.line}`);
  // A place such as links.csv:14 is not line 141.
  const isThere = (word) => (/:\d+$/.test(word) ? row.searched.endsWith(word) : row.searched.includes(word));
  return words.every(isThere);
}

const findingOf = (row, rule) => row.findings.find((finding) => finding.rule === rule);

// A row that fails one rule and warns of another is found under both. It is found under Pass only if all its rules pass.
function hasResult(row, result, rule) {
  const findings = row.findings.filter((finding) => !rule || finding.rule === rule);
  if (rule && findings.length === 0) return false;
  if (result === "") return true;

  const statuses = findings.map((finding) => finding.status);
  if (row.is_undecided) statuses.push("not_evaluated");
  const failsTheRun = (finding) => finding.status === "warn" && register.warnings_that_fail.includes(finding.rule);
  if (findings.some(failsTheRun)) statuses.push("fail");
  if (result === "none") return statuses.length === 0;
  if (result === ATTENTION) return statuses.some((status) => status !== "pass");
  if (result === "pass") return statuses.length > 0 && statuses.every((status) => status === "pass");
  return statuses.includes(result);
}

function distancePt(row, spot) {
  return row.spot ? Math.hypot(row.spot[0] - spot[0], row.spot[1] - spot[1]) : Infinity;
}

function filtered() {
  const words = plain(byId("search").value).split(/\s+/).filter(Boolean);
  const result = byId("result").value;
  const rule = byId("rule").value;
  const isNear = (row) => view.near === null || distancePt(row, view.near.spot) <= MARK_PT;
  return register.rows.filter((row) => isNear(row) && hasResult(row, result, rule) && hasWords(row, words));
}

// ---- Sorting

// The finding whose margin the table shows.
function leadingFinding(row, rule) {
  return findingOf(row, rule || row.leading_rule);
}

// Margins in different units do not compare, so each unit keeps together, with decibels first.
function compareMargins(one, other, direction) {
  if (one.margin_unit === other.margin_unit) return direction * (one.margin_value - other.margin_value);
  const isInDecibels = (finding) => finding.margin_unit === "dB";
  return isInDecibels(other) - isInDecibels(one) || inNaturalOrder(one.margin_unit, other.margin_unit);
}

function sorted(rows) {
  const rule = byId("rule").value;
  const direction = view.descending ? -1 : 1;
  const comparisons = {
    subject: (a, b) => direction * (inNaturalOrder(a.subject, b.subject) || inNaturalOrder(a.name, b.name)),
    place: (a, b) => direction * (a.file === b.file ? a.line - b.line : inNaturalOrder(a.file, b.file)),
    mhz: (a, b) => direction * (a.mhz - b.mhz),
    rank: (a, b) => direction * (a.rank - b.rank),
    rules: (a, b) => direction * inNaturalOrder(a.rules, b.rules),
    margin: (a, b) => compareMargins(leadingFinding(a, rule), leadingFinding(b, rule), direction),
  };
  // Rows with nothing in the column come last, whichever way it is sorted.
  const isBlank = (row) => {
    if (view.sort === "mhz") return row.mhz === null;
    if (view.sort === "margin") return (leadingFinding(row, rule)?.margin_value ?? null) === null;
    return view.sort === "rules" && row.rules === "";
  };
  return [...rows.filter((row) => !isBlank(row)).sort(comparisons[view.sort]), ...rows.filter(isBlank)];
}

// ---- The details of a row

function table(className, heads, rows) {
  const head = element("tr", "", ...heads.map(([text, kind]) => element("th", kind, text)));
  return element("table", className, element("thead", "", head), element("tbody", "", ...rows));
}

function particularsTables(entries) {
  const lines = entries.map(([label, value, unit, note]) =>
    element(
      "tr",
      "",
      element("td", "", label, note ? element("span", "small", ` (${note})`) : ""),
      element("td", "figure answer", value),
      element("td", "unit", unit),
    ),
  );
  const heads = [["Item"], ["Value", "figure"], ["Unit", "unit"]];
  const half = Math.ceil(lines.length / 2);
  return element("div", "halves", table("form", heads, lines.slice(0, half)), table("form", heads, lines.slice(half)));
}

function findingLine(finding) {
  const remedy = finding.remedy ? [element("br"), element("b", "", "Remedy:"), ` ${finding.remedy}`] : [];
  return element(
    "tr",
    "",
    element("td", "rule", element("b", "", finding.rule), element("br"), element("span", "small basis", finding.basis)),
    element("td", "result", badge(finding.status)),
    element("td", "prose", finding.message, ...remedy),
    ...[finding.value, finding.limit, finding.margin].map((figure) => element("td", "figure", figure)),
    element("td", "unit", finding.unit),
  );
}

function findingsTable(findings) {
  const figures = ["Value", "Limit", "Margin"].map((head) => [head, "figure"]);
  const heads = [["Rule", "rule"], ["Result", "result"], ["Finding"], ...figures, ["Unit", "unit"]];
  return table("criteria", heads, findings.map(findingLine));
}

function actions(row) {
  const line = element("p", "actions", element("span", "small prose", `${row.file}, line ${row.line}`));
  if (row.sheet && byId(row.sheet)) {
    const link = element("a", "", "Go to its sheet");
    link.href = `#${row.sheet}`;
    line.append(link);
  } else {
    line.append(element("span", "small", "For a sheet to print, give its id to compliance report --subject."));
  }
  if (map && row.spot) line.append(button("", "List the stations near it", () => findOnMap(row)));
  return line;
}

function details(row) {
  const cell = element("div", "inside");
  if (row.remedy) cell.append(element("p", "remedy prose", element("b", "", "To meet every rule:"), ` ${row.remedy}.`));
  for (const [heading, isAdvice] of [["Findings", false], ["Planning advice, not ITU criteria", true]]) {
    const findings = row.findings.filter((finding) => finding.advice === isAdvice);
    if (findings.length > 0) cell.append(element("h3", "", heading), findingsTable(findings));
  }
  if (row.findings.length === 0) cell.append(element("p", "", "As it was read, no rule of this run applies to it."));
  if (row.doubts.length > 0) {
    const doubts = row.doubts.map(([place, message]) => element("li", "prose", element("b", "", `${place}:`), ` ${message}.`));
    cell.append(element("h3", "", "Input in doubt"), element("ul", "", ...doubts));
  }
  const heading = row.doubts.length > 0 ? "Particulars, as read" : "Particulars";
  cell.append(element("h3", "", heading), particularsTables(row.entries), actions(row));
  const acrossTheTable = element("td", "", cell);
  acrossTheTable.colSpan = byId("rows").tHead.rows[0].cells.length;
  return element("tr", "details", acrossTheTable);
}

// ---- The table

function setOpen(line, row, isOpen) {
  if (line.nextSibling?.className === "details") line.nextSibling.remove();
  if (isOpen) {
    view.open.add(row);
    line.after(details(row));
  } else {
    view.open.delete(row);
  }
  line.classList.toggle("open", isOpen);
  line.querySelector(".opener").setAttribute("aria-expanded", isOpen);
}

function tableLine(row, rule) {
  const finding = leadingFinding(row, rule);
  const hasMargin = finding && finding.margin_value !== null;
  const line = element(
    "tr",
    "row",
    element("td", "", button("opener", row.title)),
    element("td", "figure", row.place),
    element("td", "figure", row.frequency),
    element("td", "result", badge(row.status)),
    rule ? element("td", "", `${rule} `, badge(finding.status)) : element("td", "", row.rules),
    element("td", "figure", hasMargin ? `${finding.margin} ${finding.margin_unit}` : NO_FIGURE),
  );
  line.addEventListener("click", (event) => {
    // A drag that selects text, to copy it, is no click. A key has no count of clicks.
    if (event.detail > 0 && !getSelection().isCollapsed) return;
    setOpen(line, row, !view.open.has(row));
    ringOpenRows();
  });
  return line;
}

const lastPage = () => Math.max(0, Math.ceil(matching.length / ROWS_A_PAGE) - 1);

function countSentence() {
  if (register.rows.length === 0) return "There are no rows.";
  const near = view.near ? ` near ${view.near.title} on the map` : "";
  if (matching.length === 0) return `No row${near} matches. Clear shows all ${withCommas(register.rows.length)}.`;
  const first = view.page * ROWS_A_PAGE + 1;
  const last = Math.min(first + ROWS_A_PAGE - 1, matching.length);
  const outOf = matching.length < register.rows.length ? `, out of ${withCommas(register.rows.length)}` : "";
  return `Rows ${withCommas(first)} to ${withCommas(last)} of ${withCommas(matching.length)}${near}${outOf}.`;
}

function showPage(page) {
  view.page = Math.min(Math.max(page, 0), lastPage());
  const body = byId("rows").tBodies[0];
  body.replaceChildren();
  for (const row of matching.slice(view.page * ROWS_A_PAGE, (view.page + 1) * ROWS_A_PAGE)) {
    const line = tableLine(row, byId("rule").value);
    body.append(line);
    setOpen(line, row, view.open.has(row));
  }
  byId("count").textContent = countSentence();
  // A button that is really disabled would lose the keyboard's focus.
  byId("previous").setAttribute("aria-disabled", view.page === 0);
  byId("next").setAttribute("aria-disabled", view.page === lastPage());
  for (const head of document.querySelectorAll("#rows [data-sort]")) {
    const order = view.descending ? "descending" : "ascending";
    head.parentNode.setAttribute("aria-sort", head.dataset.sort === view.sort ? order : "none");
  }
  ringOpenRows();
}

function refresh() {
  matching = sorted(filtered());
  showPage(0);
}

function clearFilters() {
  byId("filters").reset();
  view.near = null;
  view.open.clear();
}

// ---- The map

function ringOpenRows() {
  if (!map) return;
  for (const ring of map.querySelectorAll(".map-ring")) ring.remove();
  for (const row of view.open) {
    if (!row.spot) continue;
    const ring = document.createElementNS(map.namespaceURI, "circle");
    const attributes = { class: "map-ring", cx: row.spot[0], cy: row.spot[1], r: NEAR_PT };
    for (const [name, value] of Object.entries(attributes)) ring.setAttribute(name, value);
    map.append(ring);
  }
}

// The map draws worse marks over better ones, so of those under the pointer it is the worst that one sees.
function stationAt(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  const spot = [point.x, point.y];
  const statuses = register.statuses; // from the worst
  const near = register.rows.filter((row) => distancePt(row, spot) <= NEAR_PT);
  const isUnderPointer = (row) => distancePt(row, spot) <= MARK_PT;
  const layer = (row) => (isUnderPointer(row) ? statuses.indexOf(row.status) : statuses.length);
  return near.sort((a, b) => layer(a) - layer(b) || distancePt(a, spot) - distancePt(b, spot))[0];
}

// Lists a station with those that share its place on the map, and opens it.
function findOnMap(row) {
  clearFilters();
  view.near = row;
  view.open.add(row);
  matching = sorted(filtered());
  showPage(Math.floor(matching.indexOf(row) / ROWS_A_PAGE));
  byId("filters").scrollIntoView();
  document.querySelector("#rows .open .opener").focus();
}

function wireMap() {
  const hint = "Click a station on the map to open its row. A ring marks each open row.";
  const caption = element("p", "map-hint", hint);
  map.parentNode.append(caption);
  map.addEventListener("mousemove", (event) => {
    const row = stationAt(event);
    map.style.cursor = row ? "pointer" : "";
    caption.textContent = row ? `${row.title}, at ${row.frequency} MHz: ${register.words[row.status]}` : hint;
  });
  map.addEventListener("click", (event) => {
    const row = stationAt(event);
    if (row) findOnMap(row);
  });
}

// ---- CSV

// As in csv_text.py: an apostrophe makes a spreadsheet take as text what would start a formula. Some locales start
// a new cell at a semicolon, so that counts too, unless it leads to a figure in a sentence, as in "; -3 dB".
const BEFORE_FORMULA = /(^|;(?! -[\d.]+ \w))(?=[\s"]*[=+\-@＝＋－＠])/g;

function csvCell(value) {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  const text = value.replace(BEFORE_FORMULA, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// The readers know this file for ours by its first columns, and skip it in a folder.
function csvRecord(row, rule) {
  const finding = leadingFinding(row, rule);
  return {
    subject: row.subject,
    name: row.name,
    result: row.status,
    rules: row.rules,
    file: row.file,
    line: row.line,
    mhz: row.mhz,
    latitude: row.latitude,
    longitude: row.longitude,
    rule: finding?.rule,
    rule_result: finding?.status,
    basis: finding?.basis,
    margin: finding?.margin_value,
    unit: finding?.margin_unit,
    message: finding?.message,
    remedy: row.remedy || finding?.remedy,
    doubts: row.doubts?.map(([place, message]) => `${place}: ${message}.`).join(" "),
  };
}

function saveCsv() {
  const heads = Object.keys(csvRecord({ findings: [] }, ""));
  const records = matching.map((row) => Object.values(csvRecord(row, byId("rule").value)));
  const lines = [heads, ...records].map((cells) => cells.map(csvCell).join(",") + "\r\n");
  const link = element("a");
  // Without a byte-order mark, Excel reads the file in the system's code page.
  link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  link.download = register.is_whole ? "compliance-rows.csv" : "compliance-rows-of-a-part.csv";
  link.click();
}

// ---- Starting

async function unpacked(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let n = 0; n < letters.length; n += 1) bytes[n] = letters.charCodeAt(n);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function fillChoices() {
  const results = [["", "Any"], [ATTENTION, "Needs attention"], ...register.statuses.map((each) => [each, register.words[each]])];
  byId("result").append(...results.map(([value, text]) => new Option(text, value)));
  byId("rule").append(new Option("Any", ""), ...register.rules.map((code) => new Option(code, code)));
}

function wireControls() {
  byId("filters").addEventListener("input", refresh);
  byId("filters").addEventListener("submit", (event) => event.preventDefault());
  byId("clear").addEventListener("click", () => {
    clearFilters();
    refresh();
  });
  byId("save").addEventListener("click", saveCsv);
  byId("previous").addEventListener("click", () => showPage(view.page - 1));
  byId("next").addEventListener("click", () => showPage(view.page + 1));
  for (const head of document.querySelectorAll("#rows [data-sort]")) {
    head.addEventListener("click", () => {
      view.descending = view.sort === head.dataset.sort && !view.descending;
      view.sort = head.dataset.sort;
      refresh();
    });
  }
}

function linkFromTheTop() {
  const link = element("a", "", `Go to the table: ${byId("explorer-title").textContent.toLowerCase()}`);
  link.href = "#explorer-title";
  document.querySelector("main > header")?.append(element("p", "to-explorer", link));
}

// If a step fails, as in an old browser, the page stays as it is without scripts.
async function start() {
  const [about, ...rows] = await unpacked(byId("explorer-data").textContent);
  register = { ...about, rows };
  register.rows.forEach((row, rank) => (row.rank = rank));
  fillChoices();
  wireControls();
  if (map) wireMap();
  refresh();
  linkFromTheTop();
  byId("explorer").hidden = false;
  document.body.classList.add("explored");
}

if (byId("explorer-data")) start();
