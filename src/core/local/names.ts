/** Browsers look the companion up under this name, which may hold no hyphen. */
export const HOST_NAME = "chat_plus";

/** It cannot change after the first upload to Mozilla. */
export const FIREFOX_ID = "chat-plus@chat-plus.invalid";
