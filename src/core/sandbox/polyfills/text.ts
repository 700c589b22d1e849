import { TextDecoder, TextEncoder } from "@kayahr/text-encoding/no-encodings";
import "@kayahr/text-encoding/encodings/utf-16be";
import "@kayahr/text-encoding/encodings/utf-16le";
import "@kayahr/text-encoding/encodings/windows-1252";

Object.assign(globalThis, { TextDecoder, TextEncoder });
