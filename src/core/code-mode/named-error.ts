/** An error for the script. Its name is the first word that the model reads. */
export class NamedError extends Error {
  constructor(name: string, message: string) {
    super(message);
    this.name = name;
  }
}
