// The small controls that every part of the page uses.

import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX, Ref } from "preact";
import { useState } from "preact/hooks";
import { endGesture } from "../../state/document/document.js";

interface ButtonProps {
  label: string;
  icon?: LucideIcon;
  /** When to leave the label to screen readers and the tooltip. */
  iconOnly?: "always" | "narrow";
  hint?: string;
  pressed?: boolean;
  disabled?: boolean;
  primary?: boolean;
  onClick(): void;
}

export function Button({
  label,
  icon: Icon,
  iconOnly,
  hint,
  pressed,
  disabled,
  primary,
  onClick,
}: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={primary ? "primary" : undefined}
      title={hint ?? (iconOnly && label)}
      aria-pressed={pressed}
      // A button that is really disabled drops focus, and many are disabled by being pressed.
      aria-disabled={disabled || undefined}
      tabIndex={disabled ? -1 : undefined}
      onClick={() => disabled || onClick()}
    >
      {Icon && <Icon size={16} aria-hidden="true" />}
      <span class={iconOnly && `hidden-${iconOnly}`}>{label}</span>
    </button>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: (Omit<ButtonProps, "onClick"> & { value: Value })[];
  onChange(value: Value): void;
}

/** One of a few, side by side. */
export function Choice<const Value>({ label, value, options, onChange }: ChoiceProps<Value>): JSX.Element {
  return (
    <div class="choice" role="group" aria-label={label}>
      {options.map(({ value: option, ...button }) => (
        <Button key={button.label} {...button} pressed={option === value} onClick={() => onChange(option)} />
      ))}
    </div>
  );
}

export interface NumberBoxProps {
  label: string;
  value: number | undefined;
  min: number;
  max: number;
  /** Whole numbers unless this is given. */
  step?: number | "any";
  /** What an empty box means. Without it, an empty box is a fault. */
  placeholder?: string;
  /** Waits for Enter or for focus to leave, where a half-typed number would lose something. */
  isDeferred?: boolean;
  inputRef?: Ref<HTMLInputElement>;
  onChange(value: number): void;
  onClear?(): void;
}

/** In English, Chromium drops a typed comma, which would turn 0,1 into 1. */
function takeCommaAsPoint(event: InputEvent): void {
  if (!event.data?.includes(",")) return;
  event.preventDefault();
  // A number box has no selection to edit by any newer means.
  document.execCommand("insertText", false, event.data.replace(",", "."));
}

/** Browsers step a focused number box by the wheel, when the user meant to zoom or to scroll. */
function ignoreWheel(event: WheelEvent): void {
  if (event.currentTarget === document.activeElement) event.preventDefault();
}

/** Passes on only numbers in range, and says what is wrong with any other. */
export function NumberBox({
  label,
  value,
  min,
  max,
  step,
  placeholder,
  isDeferred,
  inputRef,
  onChange,
  onClear,
}: NumberBoxProps): JSX.Element {
  const [draft, setDraft] = useState<{ text: string; isValid: boolean; over: number | undefined } | null>(null);
  const read = ({ value: text, valueAsNumber: number, validity }: HTMLInputElement, isFinal: boolean): void => {
    const isEmpty = text === "" && !validity.badInput && onClear !== undefined;
    const isValid = isEmpty || (number >= min && number <= max && (step !== undefined || Number.isInteger(number)));
    const isPassedOn = isValid && (isFinal || !isDeferred);
    setDraft({ text, isValid, over: !isPassedOn ? value : isEmpty ? undefined : number });
    if (isPassedOn && isEmpty && value !== undefined) onClear();
    else if (isPassedOn && !isEmpty && number !== value) onChange(number);
  };
  // A draft gives way when the value changes by another route, such as undo.
  const shown = draft?.over === value ? draft : null;
  return (
    <span class="number-box">
      <input
        ref={inputRef}
        type="number"
        aria-label={label}
        aria-invalid={shown?.isValid === false}
        {...{ min, max, step, placeholder }}
        value={shown?.text ?? value ?? ""}
        onBeforeInput={step === undefined ? undefined : takeCommaAsPoint}
        onInput={(event) => read(event.currentTarget, false)}
        onChange={(event) => read(event.currentTarget, true)}
        onWheel={ignoreWheel}
        onBlur={() => [setDraft(null), endGesture()]}
      />
      {shown?.isValid === false && (
        <span class="fault" role="alert">
          Enter a {step === undefined && "whole "}number from {min} to {max.toLocaleString("en")}.
        </span>
      )}
    </span>
  );
}

interface TextBoxProps {
  label: string;
  value: string;
  placeholder?: string;
  list?: string;
  /** Called on Enter, or when focus leaves. Returns what is wrong with the text, if anything is. */
  onCommit(text: string): string | null | void | Promise<string | null>;
}

export function TextBox({ label, value, placeholder, list, onCommit }: TextBoxProps): JSX.Element {
  const [draft, setDraft] = useState<{ text: string; over: string; fault?: string } | null>(null);
  const commit = async (text: string): Promise<void> => {
    const fault = await onCommit(text.trim());
    setDraft(fault ? { text, over: value, fault } : null);
  };
  const shown = draft?.over === value ? draft : null;
  return (
    <span class="text-box">
      <input
        type="text"
        aria-label={label}
        aria-invalid={shown?.fault !== undefined}
        {...{ placeholder, list }}
        spellcheck={false}
        autocomplete="off"
        value={shown?.text ?? value}
        onInput={(event) => setDraft({ text: event.currentTarget.value, over: value })}
        onChange={(event) => void commit(event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Escape" && setDraft(null)}
      />
      {shown?.fault && (
        <span class="fault" role="alert">
          {shown.fault}
        </span>
      )}
    </span>
  );
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** A control with its name before it. */
export function Field({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}
