// Saves a job's file. A plain link cannot, because it would not send the token.
import { getFile } from "./api.js";
import { create } from "./dom.js";
import { onUse, showNotice } from "./messages.js";

const LINK_LIFETIME_MILLISECONDS = 60_000;

export function offerDownload(button, job, file, savedName = file) {
  onUse(button, async () => {
    showNotice(`The pool is building ${savedName}. For a large cohort that takes minutes.`);
    const content = await getFile(job, file);

    // Such a link has this page's origin. With this type, a browser only ever saves it, and never shows it.
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    create("a", { href, download: savedName }).click();
    setTimeout(() => URL.revokeObjectURL(href), LINK_LIFETIME_MILLISECONDS);
    showNotice(`${savedName} is among your downloads.`);
  });
}
