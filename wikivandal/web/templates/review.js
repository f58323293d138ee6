const KEYS = { c: ".choices button", s: "[data-label=spammer]", d: "[data-label=benign]", u: ".decided button" };
const subjects = () => [...document.querySelectorAll("[data-subject]")];
const current = () => document.activeElement.closest("[data-subject]");
const isSame = (one, other) => one.dataset.kind === other.dataset.kind && one.dataset.subject === other.dataset.subject;
const lastBulk = new Map();

// Takes pairs of a row and its label. All are stored, or none.
async function decide(choices) {
  const alert = document.querySelector("[role=alert]");
  const decisions = choices.map(([{ dataset }, label]) => ({
    subject: dataset.kind === "edit" ? Number(dataset.subject) : decodeURIComponent(dataset.subject),
    label: label || null,
  }));
  try {
    const reply = await fetch("decisions", {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Requested-With": "wikivandal" },
      body: JSON.stringify(decisions),
    });
    if (!reply.ok) throw new Error(reply.status === 401 ? "your login has expired" : `status ${reply.status}`);
  } catch (error) {
    alert.textContent = `The decision was not stored: ${error.message}.`;
    return false;
  }
  alert.textContent = "";
  for (const [chosen, label] of choices) {
    for (const item of subjects().filter((each) => isSame(each, chosen))) {
      item.dataset.decision = label;
      Object.assign(item.querySelector(".decided .tag"), { textContent: label, className: `tag ${label}` });
    }
    chosen.closest("[data-group]")?.querySelector(".bulk a").removeAttribute("hidden");
  }
  return true;
}

async function decideOne(item, label) {
  if ((await decide([[item, label]])) && (!current() || current() === item)) item.focus({ preventScroll: true });
}

// Only open rows take part, so undoing opens exactly those again.
async function decideInBulk(group, action) {
  const ticked = [...group.querySelectorAll("[data-decision=''] input:checked")].map((box) => [
    box.closest("[data-subject]"),
    action === "confirm" ? box.dataset.confirms : "benign",
  ]);
  const choices = action === "undo" ? lastBulk.get(group).map(([item]) => [item, ""]) : ticked;
  if (!choices.length || !(await decide(choices))) return;
  lastBulk.set(group, choices);
  const done = { confirm: "confirmed", dismiss: "dismissed", undo: "open again" }[action];
  group.querySelector("[role=status]").textContent = `${choices.length} ${done}.`;
  group.querySelector("[data-bulk=undo]").hidden = action === "undo";
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-label]");
  if (button) decideOne(button.closest("[data-subject]"), button.dataset.label);
  const bulk = event.target.closest("button[data-bulk]");
  if (bulk) decideInBulk(bulk.closest("[data-group]"), bulk.dataset.bulk);
  // Rows decided here have left the open queue, so the next page starts that much earlier.
  const older = event.target.closest("a[rel=next]");
  if (older && document.querySelector("[name=status]")?.value === "open") {
    const address = new URL(older.getAttribute("data-next"), location);
    const decided = subjects().filter((item) => item.dataset.decision).length;
    address.searchParams.set("skip", address.searchParams.get("skip") - decided);
    older.href = address;
  }
  // Airflow shows this page in a frame, where the wiki may refuse to appear.
  const link = event.target.closest("a[target]");
  if (link && window.top !== window) {
    event.preventDefault();
    window.top.open(link.href, "_blank", "noopener,noreferrer");
  }
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input:not([type=checkbox]), select")) return;
  const item = current();
  if (event.key === "j" || event.key === "k") {
    subjects()[Math.max(0, subjects().indexOf(item) + (event.key === "j" ? 1 : -1))]?.focus();
  } else if (item && event.key === "Enter" && event.target === item) {
    item.querySelector("a")?.click();
  } else if (item && Object.hasOwn(KEYS, event.key)) {
    item.querySelector(KEYS[event.key])?.click();
  }
});

document.querySelector("[data-subject][data-first]")?.focus({ preventScroll: true });

// New damage appears on top, unticked so that no bulk decision takes it unseen. Mended pages leave; decided rows stay.
async function refresh(heading) {
  const pulse = await fetch("pulse", { redirect: "error" });
  if (!pulse.ok) throw new Error(`status ${pulse.status}`);
  if ((await pulse.text()) === heading.dataset.pulse) return;
  const fresh = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
  const rowsOf = (page) => new Map([...page.querySelectorAll("[data-page]")].map((row) => [row.dataset.page, row]));
  const [shown, wanted] = [rowsOf(document), rowsOf(fresh)];
  const newHeading = fresh.querySelector("[data-pulse]");
  heading.dataset.pulse = newHeading.dataset.pulse;
  heading.textContent = newHeading.textContent;
  for (const [page, row] of shown) if (!wanted.has(page) && !row.dataset.decision) row.remove();
  const added = [...wanted].filter(([page]) => !shown.has(page)).map(([, row]) => row);
  for (const box of added.flatMap((row) => [...row.querySelectorAll("input")])) box.checked = false;
  document.querySelector(".queue tr").after(...added);
  if (added.length) document.querySelector("[data-empty]")?.remove();
}

async function keepFresh(heading) {
  const alert = document.querySelector("[role=alert]");
  const stale = "This list is not being kept up to date: the server does not answer, or your login has expired.";
  try {
    if (!document.hidden) await refresh(heading);
    if (alert.textContent === stale) alert.textContent = "";
  } catch {
    alert.textContent = stale;
  }
  setTimeout(keepFresh, 2000, heading);
}

const liveHeading = document.querySelector("[data-pulse]");
if (liveHeading) setTimeout(keepFresh, 2000, liveHeading);
