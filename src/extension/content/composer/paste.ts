/** Firefox's way from a content script to an object as the page sees it. */
type Wrapped<Value> = Value & { wrappedJSObject?: Value };

export function transferOf(content: string | File[], Transfer = DataTransfer): DataTransfer {
  const transfer = new Transfer();
  if (typeof content === "string") transfer.setData("text/plain", content);
  else for (const file of content) transfer.items.add(file);
  return transfer;
}

/** A paste as the page's own listeners see one. */
export function paste(target: HTMLElement, content: string | File[]): void {
  const init = { clipboardData: transferOf(content), bubbles: true, cancelable: true, composed: true };
  const event: Wrapped<ClipboardEvent> = new ClipboardEvent("paste", init);
  const page = (window as Wrapped<typeof window>).wrappedJSObject;
  // Firefox hides from the page what an extension has put on a clipboard, so the page gets a copy of its own.
  if (import.meta.env.FIREFOX && page && event.wrappedJSObject)
    Object.defineProperty(event.wrappedJSObject, "clipboardData", {
      value: transferOf(content, page.DataTransfer),
    });
  target.dispatchEvent(event);
}
