/** A paste as the page's own listeners see one. */
export function paste(target: HTMLElement, clipboardData: DataTransfer): void {
  target.dispatchEvent(
    new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true, composed: true }),
  );
}
