// The server draws the list and the case from the address. This only asks for them, and remembers what is ticked.
const PATIENCE_MS = 15000;
const PULSE_MS = 2000;
const DOUBLE_TAP_MS = 600;

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const [list, pane] = [one("#list"), one("#case")];
const narrow = matchMedia("(max-width: 860px)");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const openKey = () => new URLSearchParams(location.search).get("case");

// A tick keeps the version that was seen, so that a case which has grown since is not confirmed unseen.
const ticked = new Map();
let leftOut = { pages: new Set(), editors: new Set(), pointers: new Set() };
let rowPlace = -1;
let isSaving = false;
let savedAt = -Infinity;
const newest = new Map();

async function ask(address, body) {
  const reply = await fetch(address, {
    method: body ? "POST" : "GET",
    headers: { "Content-Type": "application/json", "X-Requested-With": "wikivandal" },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (reply.ok) return reply;
  const isJson = reply.headers.get("Content-Type")?.includes("json");
  const detail = isJson ? (await reply.json()).detail : `The server answered with status ${reply.status}.`;
  throw Object.assign(new Error(detail), { status: reply.status });
}

// It stays until it is closed, or a later decision is saved.
function showFailure(message) {
  one("#failure span").textContent = message;
  one("#failure").hidden = !message;
}

// Gives null if a later request for the same part has overtaken this one.
async function fetchPart(name) {
  const request = ask(name + location.search).then((reply) => reply.text());
  newest.set(name, request);
  const html = await request;
  return newest.get(name) === request ? html : null;
}

async function drawList() {
  const html = await fetchPart("list");
  if (html === null) return;
  const { case: focused, key } = list.contains(document.activeElement) ? document.activeElement.dataset : {};
  list.innerHTML = html;
  const boxes = new Map(all("#list [data-key]").map((box) => [box.dataset.key, box]));
  for (const [each, { version }] of ticked) {
    if (boxes.get(each)?.dataset.version === version) boxes.get(each).checked = true;
    else ticked.delete(each);
  }
  showTicks();
  markOpenRow();
  (boxes.get(key) ?? (focused && one(`#list [data-case="${focused}"]`)))?.focus({ preventScroll: true });
}

async function drawCase() {
  const html = await fetchPart("case");
  if (html === null) return;
  pane.innerHTML = html;
  for (const box of all("#case [data-part]")) box.checked = leftOut[box.dataset.part].has(box.value);
  showLeftOut();
  layOut();
}

function layOut() {
  pane.toggleAttribute("data-open", Boolean(openKey()));
  for (const behind of [list, one(".top")]) behind.inert = narrow.matches && Boolean(openKey());
  markOpenRow();
}

function markOpenRow() {
  all("#list [data-case]").forEach((row, place) => {
    const isOpen = row.dataset.case === openKey();
    row.setAttribute("aria-current", isOpen);
    if (isOpen) rowPlace = place;
  });
}

function showTicks() {
  if (!one("#ticked")) return;
  const sum = (name) => [...ticked.values()].reduce((total, each) => total + Number(each[name]), 0);
  one("#ticked").hidden = !ticked.size;
  one("#ticked [role=status]").textContent = `${counted(sum("editors"), "editor")}, ${counted(sum("pages"), "page")}:`;
}

function showLeftOut() {
  const count = Object.values(leftOut).reduce((total, each) => total + each.size, 0);
  if (one("#left-out")) one("#left-out").textContent = count ? `, but for the ${count} that you left out` : "";
}

async function showCase() {
  leftOut = { pages: new Set(), editors: new Set(), pointers: new Set() };
  // Until the next case has come, no key may decide the last one.
  for (const button of all("#case button")) button.disabled = true;
  await drawCase();
  pane.scrollTop = 0;
  const row = all("#list [data-case]")[rowPlace];
  if (openKey()) pane.focus({ preventScroll: true });
  else row?.focus({ preventScroll: true });
  if (openKey() && !narrow.matches) one("#list [aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

// One step back leads from any case to the list.
function openCase(key) {
  const address = new URL(location);
  for (const name of ["case", "pages", "editors", "pointers"]) address.searchParams.delete(name);
  if (key) address.searchParams.set("case", key);
  history[openKey() ? "replaceState" : "pushState"](null, "", address);
  return showCase();
}

function step(by) {
  const rows = all("#list [data-case]");
  // A decided case has left the list, and the next one has taken its place.
  const hasLeft = rowPlace >= 0 && !one("#list [aria-current=true]");
  const next = rows[Math.min(rows.length - 1, Math.max(0, rowPlace + by - (hasLeft && by > 0)))];
  return openCase(next?.dataset.case);
}

// Afterwards it shows the case that the server names, unless one is given.
async function save(route, body, keptCase) {
  if (isSaving || performance.now() - savedAt < DOUBLE_TAP_MS) return;
  isSaving = true;
  document.body.setAttribute("aria-busy", true);
  let saved;
  try {
    saved = await (await ask(route, body)).json();
    showFailure("");
  } catch (error) {
    const unknown = "The server did not answer, so this may not have been saved. Look under Decisions, and try again.";
    showFailure(error.status === 409 ? error.message : error.status ? `This was not saved. ${error.message}` : unknown);
    if (error.status !== 409) return;
  } finally {
    isSaving = false;
    document.body.removeAttribute("aria-busy");
  }
  savedAt = performance.now();
  await Promise.all([drawList(), saved?.case ? openCase(keptCase ?? saved.case) : drawCase()]);
  savedAt = performance.now();
}

function decideOpenCase(label) {
  const { key, version } = one("#case article").dataset;
  const parts = Object.entries(leftOut).map(([name, values]) => [name, [...values]]);
  return save("decisions", { cases: { [key]: version }, label, ...Object.fromEntries(parts) });
}

function decideTicked(label) {
  const cases = Object.fromEntries([...ticked].map(([key, { version }]) => [key, version]));
  return save("decisions", { cases, label });
}

function tick(box) {
  if (box.checked) ticked.set(box.dataset.key, { ...box.dataset });
  else ticked.delete(box.dataset.key);
}

const ACTIONS = {
  "close-failure": () => showFailure(""),
  "confirm-ticked": () => decideTicked(null),
  "decide-held": ({ dataset }) => save("held", { case: dataset.held, label: dataset.label }),
  "dismiss-ticked": () => decideTicked("benign"),
  draw: () => save("sample", {}),
  next: () => step(1),
  undo: (button) => save("undo", { batch: button.dataset.batch, editor: button.dataset.editor }, button.dataset.held),
  "tick-all"(master) {
    for (const box of all("#list [data-key]")) tick(Object.assign(box, { checked: master.checked }));
    showTicks();
  },
  async unfold(button) {
    const change = button.closest(".change");
    change.innerHTML = await (await ask(button.dataset.source)).text();
    change.focus({ preventScroll: true });
  },
};

async function follow(link) {
  if (link.dataset.case !== undefined) return openCase(link.dataset.case);
  const [address, wanted] = [new URL(location), new URL(link.href)];
  const name = link.dataset.turn ?? "most";
  address.searchParams.set(name, wanted.searchParams.get(name) ?? 0);
  history.replaceState(null, "", address);
  const known = all("#list .rows a").length;
  await (link.dataset.turn ? drawCase() : drawList());
  return (link.dataset.turn ? one(`#${name}`) : all("#list .rows a")[known])?.focus();
}

const reporting = (work) => async (event) => {
  try {
    await work(event);
  } catch (error) {
    showFailure(`This could not be loaded. ${error.status ? error.message : "The server does not answer."}`);
  }
};

document.addEventListener("click", reporting((event) => {
  const target = event.target.closest("[data-action], [data-label], [data-case], [data-turn], [data-more]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return undefined;
  if (target.dataset.action) return ACTIONS[target.dataset.action](target);
  if (target.dataset.label) return decideOpenCase(target.dataset.label);
  event.preventDefault();
  return follow(target);
}));

document.addEventListener("change", ({ target }) => {
  if (target.dataset.key) tick(target);
  if (target.dataset.part) leftOut[target.dataset.part][target.checked ? "add" : "delete"](target.value);
  showTicks();
  showLeftOut();
});

const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  c: () => one("#case [data-confirms]")?.click(),
  s: () => one("#case [data-label=spammer]")?.click(),
  v: () => one("#case [data-label=vandal]")?.click(),
  d: () => one("#case [data-label=benign]")?.click(),
  u: () => one("#case [data-action=undo]")?.click(),
  "/": () => one("[type=search]").focus(),
  Escape: () => openKey() && openCase(""),
};

document.addEventListener("keydown", reporting((event) => {
  const isTyping = event.target.matches("input:not([type=checkbox])");
  if (event.ctrlKey || event.metaKey || event.altKey || isTyping || !Object.hasOwn(KEYS, event.key)) return undefined;
  event.preventDefault();
  return KEYS[event.key]();
}));

addEventListener("popstate", reporting(showCase));
narrow.addEventListener("change", layOut);

// The open case is left as it is: nothing moves under a reader, and a decision on a stale case is refused.
async function keepFresh() {
  try {
    if (!document.hidden && !isSaving && (await (await ask("pulse")).text()) !== one("[data-pulse]").dataset.pulse) {
      await drawList();
    }
    one("#offline").hidden = true;
  } catch (error) {
    const cause = error.status ? error.message : "The server does not answer.";
    Object.assign(one("#offline"), { hidden: false, textContent: `The list is not being kept up to date. ${cause}` });
  }
  setTimeout(keepFresh, PULSE_MS);
}

layOut();
setTimeout(keepFresh, PULSE_MS);
