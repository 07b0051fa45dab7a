// Names come from users, so cells are only ever set as text. The token stays in this page's memory.
let token = "";
let timer;

const limit = (value) => value || "none";
const tables = {
  jobs: {
    Job: (job) => job.id,
    Name: (job) => job.name,
    Group: (job) => job.group,
    State: (job) => job.state,
    Progress: progress,
    Items: (job) => job.items,
    Submitted: (job) => new Date(job.submitted).toLocaleString(),
    Note: (job) => job.reason || job.progress?.stage || "",
  },
  groups: {
    Group: (one) => one.group.name,
    Weight: (one) => one.group.weight,
    "Thread limit": (one) => limit(one.group.max_threads),
    "Job limit": (one) => limit(one.group.max_jobs),
    "Items waiting": (one) => one.waiting,
    "Items out": (one) => one.leased,
    "Compute seconds": (one) => Math.round(one.seconds),
  },
  cluster: {
    Address: (member) => member.address,
    Role: (member) => member.role + (member.is_coordinator ? ", coordinator" : ""),
    Status: (member) => (member.is_reachable ? member.status : "unreachable"),
    Machine: (member) => member.machine,
    Threads: (member) => member.threads || "",
    "Items held": (member) => (member.threads ? member.leased : ""),
    "Items done": (member) => (member.threads ? member.items : ""),
  },
};

function progress(job) {
  if (!job.progress) return "";
  const done = job.progress.cost_computed + job.progress.cost_reused;
  return Object.assign(document.createElement("progress"), { max: done + job.progress.cost_left || 1, value: done });
}

function row(tag, cells) {
  const line = document.createElement("tr");
  for (const cell of cells) line.appendChild(document.createElement(tag)).append(cell);
  return line;
}

async function draw([name, columns]) {
  const response = await fetch(`api/v1/${name}`, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
  const body = await response.json();
  if (!response.ok) throw Object.assign(new Error(body.error), { needsToken: response.status === 401 });
  const shown = name === "jobs" ? body.reverse().sort((a, b) => !!a.ended - !!b.ended).slice(0, 200) : body;
  const lines = shown.map((one) => row("td", Object.values(columns).map((cell) => cell(one))));
  document.getElementById(name).replaceChildren(row("th", Object.keys(columns)), ...lines);
}

async function refresh() {
  const error = await Promise.all(Object.entries(tables).map(draw)).then(() => null, (failure) => failure);
  const needsToken = !!error?.needsToken;
  document.getElementById("sign-in").hidden = !needsToken;
  document.querySelector("main").hidden = needsToken;
  document.body.classList.toggle("stale", !!error);
  document.getElementById("status").textContent = needsToken
    ? (token ? "The pool does not know that token." : "Enter your token to see your group's jobs.")
    : error ? `The pool does not answer: ${error.message}` : `Live, as of ${new Date().toLocaleTimeString()}`;
  clearTimeout(timer);
  if (!needsToken) timer = setTimeout(refresh, 1000);
}

document.getElementById("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  token = document.getElementById("token").value.replace(/[^!-~]/g, "");
  event.target.reset();
  refresh();
});
refresh();
