/** h:mm, or h:mm:ss where the seconds matter. */
export function clock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const parts = [Math.floor(whole / 60) % 60, ...(whole % 60 ? [whole % 60] : [])];
  return `${seconds < 0 ? "−" : ""}${Math.floor(whole / 3600)}:${parts.map((part) => String(part).padStart(2, "0")).join(":")}`;
}
