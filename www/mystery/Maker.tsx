// Makes a mystery of the open case, for the Share dialog.

import { Download } from "lucide-preact";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { current, truth } from "../state/document/document.js";
import { describeFailure } from "../state/view/notices.js";
import { openLink } from "../state/storage/opening.js";
import { LONGEST_SAFE_LINK, saveLink, siteAddress } from "../state/storage/sharing.js";
import { closeDialog } from "../state/view/view.js";
import { Copyable } from "../views/common/Copyable.js";
import { Button, Choice, Field, NumberBox } from "../views/common/controls.js";
import { count } from "../views/common/format.js";
import { importer } from "../worker/remotes.js";
import { freshSeed } from "./levels.js";

interface Wish {
  spill: "random" | "own";
  samples: number;
}

const SPILLS = [
  { value: "random", label: "A random spill" },
  { value: "own", label: "This case's spill" },
] as const;

async function linkFor({ spill, samples }: Wish): Promise<string> {
  const source = current.peek();
  const spilt = spill === "own" ? source : await importer.call("hideSpill", source, freshSeed(), samples);
  return `${siteAddress()}#${await importer.call("mysteryLink", spilt, samples)}`;
}

export function Maker(): JSX.Element {
  const [wish, setWish] = useState<Wish>({ spill: "random", samples: 3 });
  const [outcome, setOutcome] = useState<{ wish: Wish; link?: string; fault?: string } | null>(null);
  // A link that was made for other choices must not pass for one with these.
  const made = outcome?.wish === wish ? outcome : null;
  const isBusy = made !== null && !made.link && !made.fault;
  const make = (): void => {
    if (isBusy) return;
    const finish = (result: { link?: string; fault?: string }): void =>
      setOutcome((latest) => (latest?.wish === wish ? { wish, ...result } : latest));
    setOutcome({ wish });
    linkFor(wish).then(
      (link) => finish({ link }),
      (error: unknown) => finish({ fault: describeFailure(error) }),
    );
  };
  const link = made?.link;
  return (
    <>
      <h3>Set a mystery</h3>
      <p class="muted">Everyone with the link hunts the same hidden spill, on this network and with these sensors.</p>
      <div class="row">
        {Boolean(truth.value?.length) && (
          <Choice
            label="Spill"
            value={wish.spill}
            options={[...SPILLS]}
            onChange={(spill) => setWish({ ...wish, spill })}
          />
        )}
        <Field label="Samples">
          <NumberBox
            label="Samples allowed"
            value={wish.samples}
            min={0}
            max={9}
            onChange={(samples) => setWish({ ...wish, samples })}
          />
        </Field>
        <Button label={isBusy ? "Hiding a spill…" : "Make a mystery"} onClick={make} />
        {link && <Button label="Try it" onClick={() => [closeDialog(), void openLink(link)]} />}
      </div>
      {made?.fault && (
        <p class="caution" role="alert">
          {made.fault}
        </p>
      )}
      {link && <Copyable label="mystery's link" text={link} />}
      {link && link.length > LONGEST_SAFE_LINK && (
        <p class="caution">
          At {count(link.length, "character")}, this link is too long for most mail and chat.{" "}
          <Button label="Save it as a file" icon={Download} onClick={() => saveLink(link)} />
        </p>
      )}
    </>
  );
}
