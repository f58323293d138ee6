const KEYS = { c: ".choices button", s: "[data-label=spammer]", d: "[data-label=benign]", u: ".decided button" };
const subjects = [...document.querySelectorAll("[data-subject]")];
const current = () => document.activeElement.closest("[data-subject]");

async function decide(item, label) {
  const alert = document.querySelector("[role=alert]");
  const { subject, kind } = item.dataset;
  try {
    const reply = await fetch("decisions", {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-Requested-With": "wikivandal" },
      body: JSON.stringify({ subject: kind === "edit" ? Number(subject) : decodeURIComponent(subject), label: label || null }),
    });
    if (!reply.ok) throw new Error(reply.status === 401 ? "your login has expired" : `status ${reply.status}`);
  } catch (error) {
    alert.textContent = `The decision was not stored: ${error.message}.`;
    return;
  }
  alert.textContent = "";
  item.dataset.decision = label;
  Object.assign(item.querySelector(".decided .tag"), { textContent: label, className: `tag ${label}` });
  if (!current() || current() === item) item.focus({ preventScroll: true });
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-label]");
  if (button) decide(button.closest("[data-subject]"), button.dataset.label);
  // Rows decided here have left the open queue, so the next page starts that much earlier.
  const older = event.target.closest("a[rel=next]");
  if (older && document.querySelector("[name=status]").value === "open") {
    const address = new URL(older.getAttribute("data-next"), location);
    const decided = subjects.filter((item) => item.dataset.decision).length;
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
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, select")) return;
  const item = current();
  if (event.key === "j" || event.key === "k") {
    subjects[Math.max(0, subjects.indexOf(item) + (event.key === "j" ? 1 : -1))]?.focus();
  } else if (item && event.key === "Enter" && event.target === item) {
    item.querySelector("a")?.click();
  } else if (item && Object.hasOwn(KEYS, event.key)) {
    item.querySelector(KEYS[event.key])?.click();
  }
});

document.querySelector("[data-subject][data-first]")?.focus({ preventScroll: true });
