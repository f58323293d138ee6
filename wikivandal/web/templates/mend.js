// The server does the work. This gives the order, shows how far it has got, and then opens the batch's log.
const POLL_MS = 500;

const one = (selector) => document.querySelector(selector);
const buttons = [...document.querySelectorAll("[data-order]")];

async function ask(address, body) {
  const reply = await fetch(address, {
    method: body ? "POST" : "GET",
    headers: { "Content-Type": "application/json", "X-Requested-With": "wikivandal" },
    body: body && JSON.stringify(body),
  });
  const isJson = reply.headers.get("Content-Type")?.includes("json");
  const answer = isJson ? await reply.json() : { detail: `The server answered with status ${reply.status}.` };
  if (!reply.ok) throw new Error(answer.detail);
  return answer;
}

async function follow() {
  one("#running").hidden = false;
  for (;;) {
    const { isRunning, error, batch, done, total } = await ask("mend-progress");
    if (error) throw new Error(error);
    if (!isRunning) return location.assign(batch ? `mend?batch=${batch}` : "mend");
    if (total) Object.assign(one("progress"), { max: total, value: done, title: `${done} of ${total}` });
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function showFailure(error) {
  one("#running").hidden = true;
  one("#failure span").textContent = `${error.message} Reload the page to see where things stand.`;
  one("#failure").hidden = false;
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    const { order, question, ...body } = button.dataset;
    if (question && !confirm(question)) return;
    for (const each of buttons) each.disabled = true;
    scrollTo(0, 0);
    ask(order, body).then(follow).catch(showFailure);
  });
}
one("#failure button").addEventListener("click", () => (one("#failure").hidden = true));
if (!one("#running").hidden) follow().catch(showFailure);
