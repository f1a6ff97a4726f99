import {
  Droplet,
  FilePlus2,
  FolderOpen,
  GraduationCap,
  LayoutGrid,
  Link,
  Moon,
  Redo2,
  Share2,
  Sun,
  Undo2,
} from "lucide-preact";
import type { JSX } from "preact";
import { canRedo, canUndo, current, edit, redo, undo } from "../../state/document/document.js";
import { openBlank, openCourse } from "../../state/storage/opening.js";
import { copyLink, shareableLink } from "../../state/storage/sharing.js";
import { theme, toggleTheme } from "../../state/view/theme.js";
import { dialog } from "../../state/view/view.js";
import { Button, TextBox } from "../common/controls.js";

function Title(): JSX.Element {
  const retitle = (title: string): void => edit((source) => ({ ...source, title: title || undefined }));
  return (
    <TextBox label="Title of the case" placeholder="Untitled" value={current.value.title ?? ""} onCommit={retitle} />
  );
}

export function Header(): JSX.Element {
  const isDark = theme.value === "dark";
  return (
    <header class="top">
      <h1>
        <Droplet size={19} aria-hidden="true" /> Headwater
      </h1>
      <Title />
      <nav aria-label="Cases">
        <Button
          label="Lesson"
          icon={GraduationCap}
          hint="Learn the method in four short chapters"
          onClick={openCourse}
        />
        <Button label="Examples" icon={LayoutGrid} onClick={() => (dialog.value = "examples")} />
        <Button
          label="Open"
          icon={FolderOpen}
          hint="An EPANET network, readings, or earlier work"
          onClick={() => (dialog.value = "open")}
        />
        <Button label="New" icon={FilePlus2} hint="Draw a network on a blank canvas" onClick={openBlank} />
      </nav>
      <div class="actions">
        <Button label="Undo" icon={Undo2} iconOnly="always" disabled={!canUndo.value} onClick={undo} />
        <Button label="Redo" icon={Redo2} iconOnly="always" disabled={!canRedo.value} onClick={redo} />
        <Button
          label={isDark ? "Light theme" : "Dark theme"}
          icon={isDark ? Sun : Moon}
          iconOnly="always"
          onClick={toggleTheme}
        />
        <Button label="Copy link" icon={Link} iconOnly="narrow" onClick={() => void copyLink()} />
        <Button
          label="Share"
          icon={Share2}
          iconOnly="narrow"
          primary
          hint="Share, save, embed or export"
          onClick={() => (dialog.value = "share")}
        />
      </div>
    </header>
  );
}

export function EmbedFooter(): JSX.Element {
  return (
    <footer class="embed-footer">
      <Button label="Undo" icon={Undo2} disabled={!canUndo.value} onClick={undo} />
      <Button
        label="Open in Headwater"
        icon={Droplet}
        onClick={() => void shareableLink().then((link) => open(link, "_blank", "noopener"))}
      />
    </footer>
  );
}
