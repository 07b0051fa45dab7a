// A finished fit's report, in the sandboxed frame that pool.html gives it.
import { getFile } from "./api.js";
import { fromTemplate } from "./dom.js";
import { offerDownload } from "./download.js";

export function createReportView({ id }) {
  const parts = fromTemplate("report");
  parts.back.href = `#/jobs/${id}`;
  offerDownload(parts.download, id, "report.html");

  async function load() {
    try {
      const report = await getFile(id, "report.html");
      parts.frame.srcdoc = await report.text();
      parts.frame.hidden = false;
    } finally {
      parts.waiting.hidden = true;
    }
  }

  // A report never changes, and a build that has failed is too costly to repeat every second.
  const loaded = load();
  return { root: parts.root, refresh: () => loaded };
}
