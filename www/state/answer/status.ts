// The page's state in one word, for `<body data-status>`.

import { computed } from "@preact/signals";
import { isWritingAddress } from "../storage/address.js";
import { isCurrent, isSettled, lastReview, refusal } from "./answer.js";
import { revision } from "../document/document.js";
import { notice } from "../view/notices.js";
import { standIn } from "../storage/opening.js";
import { viewsOnTheirWay } from "../view/pacing.js";
import { task } from "../view/tasks.js";

export const status = computed((): "solving" | "settled" | "error" => {
  if (task.value || viewsOnTheirWay.value > 0) return "solving";
  if (isCurrent(refusal.value) || (notice.value && standIn.value === revision.value)) return "error";
  const isChecked = isCurrent(lastReview.value) && lastReview.value?.isChecked;
  return isSettled.value && isChecked && !isWritingAddress.value ? "settled" : "solving";
});
