// Shows the view that the address names, and refreshes it. A view is its root element and a function that refreshes it.
import { forgetToken, get, hasToken } from "./api.js";
import { focusHeading, setContent } from "./dom.js";
import { createGroupView } from "./group.js";
import { createGroupsView } from "./groups.js";
import { createJobView } from "./job.js";
import { createJobsView } from "./jobs.js";
import { createMembersView } from "./members.js";
import { explain, showNotice, showTrouble } from "./messages.js";
import { createReportView } from "./report.js";
import { createSignInView } from "./sign-in.js";
import { createUsageView } from "./usage.js";

const REFRESH_MILLISECONDS = 1000;
const UNAUTHORIZED = 401;

// An id goes into the paths of requests, so it may hold nothing that would lead to another route.
const ROUTES = [
  [/^#\/jobs\/(?<id>[a-z0-9]+)$/, createJobView],
  [/^#\/jobs\/(?<id>[a-z0-9]+)\/report$/, createReportView],
  [/^#\/usage$/, createUsageView],
  [/^#\/groups$/, createGroupsView],
  [/^#\/groups\/(?<id>[a-z0-9-]+)$/, createGroupView],
  [/^#\/members$/, createMembersView],
  [/^/, createJobsView],
];

const container = document.getElementById("view");

// What the pool has said of the token's holder, or null while nobody is signed in.
let welcome = null;

const pause = () => new Promise((resolve) => setTimeout(resolve, REFRESH_MILLISECONDS));

function drawHeader() {
  const group = welcome?.is_admin ? "" : welcome?.group;
  setContent(document.getElementById("holder"), [welcome?.name, group].filter(Boolean).join(" · "));
  document.getElementById("sign-out").hidden = !hasToken();
  document.querySelector("nav").hidden = !welcome;

  const address = location.hash || "#/jobs";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = address.startsWith(link.hash) ? "page" : null;
  }
}

function drawTitle() {
  document.title = `${document.querySelector("h1").textContent} · hicr pool`;
}

function show(view) {
  container.replaceChildren(view.root);
  showTrouble("");
  showNotice("");
  drawHeader();
  drawTitle();
  scrollTo(0, 0);
  focusHeading();
}

function askForToken() {
  const wasRefused = hasToken();
  forgetToken();
  welcome = null;
  show(createSignInView(start));
  container.querySelector("input").focus();
  if (wasRefused) showTrouble("The pool does not know that token. It may have been revoked.");
}

/** Refreshes a view until it is replaced, or until the pool refuses in a way that asking again cannot mend. */
async function follow(view) {
  while (view.root.isConnected) {
    let failure = null;
    try {
      if (!document.hidden) await view.refresh();
    } catch (error) {
      failure = error;
    }

    if (!view.root.isConnected) return;
    if (failure?.status === UNAUTHORIZED) return askForToken();
    showTrouble(failure ? explain(failure) : "");
    view.root.classList.toggle("stale", failure !== null);
    drawTitle();
    if (failure?.status < 500) return view.root.replaceChildren(view.root.querySelector("h1"));
    await pause();
  }
}

function openAddress() {
  if (!welcome) return;
  const [pattern, createView] = ROUTES.find(([pattern]) => pattern.test(location.hash));
  const id = location.hash.match(pattern).groups?.id;
  const view = createView({ id, welcome, goTo });
  show(view);
  follow(view);
}

/** Leaves a view whose subject no longer exists, so the browser's Back does not return to it. */
function goTo(address, notice) {
  history.replaceState(null, "", address);
  openAddress();
  showNotice(notice);
}

async function start() {
  while (!welcome) {
    try {
      welcome = await get("welcome");
    } catch (error) {
      if (error.status === UNAUTHORIZED) return askForToken();
      showTrouble(explain(error));
      await pause();
    }
  }
  openAddress();
}

function signOut() {
  forgetToken();

  // Loading the page afresh drops all that it has in memory, and every request that is under way.
  location.replace(location.pathname);
}

document.getElementById("sign-out").addEventListener("click", signOut);
addEventListener("hashchange", openAddress);
start();
