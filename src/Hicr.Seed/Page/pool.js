// Names come from users, so cells are only ever set as text. The token stays in this page's memory.
let token = "";
let refreshTimer;

const REFRESH_MILLISECONDS = 1000;
const MOST_JOBS_SHOWN = 200;

// Each table is named after its API route, and maps a column's heading to the cell of one entry.
const tables = {
  jobs: {
    Job: (job) => job.id,
    Name: (job) => job.name,
    Group: (job) => job.group,
    State: (job) => job.state,
    Progress: createProgressBar,
    Items: (job) => job.items,
    Submitted: (job) => new Date(job.submitted).toLocaleString(),
    Note: (job) => job.reason || job.progress?.stage || "",
  },
  groups: {
    Group: (usage) => usage.group.name,
    Weight: (usage) => usage.group.weight,
    "Thread limit": (usage) => formatLimit(usage.group.max_threads),
    "Job limit": (usage) => formatLimit(usage.group.max_jobs),
    "Items waiting": (usage) => usage.waiting,
    "Items out": (usage) => usage.leased,
    "Compute seconds": (usage) => Math.round(usage.seconds),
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

function formatLimit(limit) {
  return limit || "none";
}

function createProgressBar(job) {
  if (!job.progress) return "";
  const costDone = job.progress.cost_computed + job.progress.cost_reused;
  const totalCost = costDone + job.progress.cost_left;
  const bar = document.createElement("progress");
  bar.max = totalCost || 1;
  bar.value = costDone;
  return bar;
}

function createRow(cellTag, contents) {
  const row = document.createElement("tr");
  for (const content of contents) {
    const cell = document.createElement(cellTag);
    cell.append(content);
    row.append(cell);
  }
  return row;
}

async function fetchEntries(route) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`api/v1/${route}`, { headers });
  const body = await response.json();
  if (!response.ok) {
    const error = new Error(body.error);
    error.needsToken = response.status === 401;
    throw error;
  }
  return body;
}

// The API lists the oldest first. The page shows unfinished jobs before ended ones, and the newest of each first.
function selectJobs(jobs) {
  const newestFirst = [...jobs].reverse();
  const unfinished = newestFirst.filter((job) => !job.ended);
  const ended = newestFirst.filter((job) => job.ended);
  return [...unfinished, ...ended].slice(0, MOST_JOBS_SHOWN);
}

async function drawTable(name) {
  const entries = await fetchEntries(name);
  const shown = name === "jobs" ? selectJobs(entries) : entries;
  const columns = tables[name];
  const rows = [createRow("th", Object.keys(columns))];
  for (const entry of shown) {
    const contents = Object.values(columns).map((column) => column(entry));
    rows.push(createRow("td", contents));
  }
  document.getElementById(name).replaceChildren(...rows);
}

function describeStatus(error) {
  if (!error) return `Live, as of ${new Date().toLocaleTimeString()}`;
  if (!error.needsToken) return `The pool does not answer: ${error.message}`;
  return token ? "The pool does not know that token." : "Enter your token to see your group's jobs.";
}

async function refresh() {
  let error = null;
  try {
    await Promise.all(Object.keys(tables).map(drawTable));
  } catch (failure) {
    error = failure;
  }

  const needsToken = Boolean(error?.needsToken);
  document.getElementById("sign-in").hidden = !needsToken;
  document.querySelector("main").hidden = needsToken;
  document.body.classList.toggle("stale", error !== null);
  document.getElementById("status").textContent = describeStatus(error);

  clearTimeout(refreshTimer);
  if (!needsToken) refreshTimer = setTimeout(refresh, REFRESH_MILLISECONDS);
}

function signIn(event) {
  event.preventDefault();
  // A pasted token may bring spaces or invisible characters, which a header cannot hold.
  token = document.getElementById("token").value.replace(/[^!-~]/g, "");
  event.target.reset();
  refresh();
}

document.getElementById("sign-in").addEventListener("submit", signIn);
refresh();
