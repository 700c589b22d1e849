export const slot = (name: string, root: ParentNode = document) =>
  root.querySelector<HTMLElement>(`[data-slot="${name}"]`)!;

export const part = (name: string) =>
  document.importNode(document.querySelector<HTMLTemplateElement>(`[data-part="${name}"]`)!.content, true);
