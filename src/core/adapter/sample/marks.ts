/** Attributes by which a sample's markup tells what only the live page knew. */
export const MARKS = {
  composer: "data-recorded-composer",
  /** What the user clicked to send. */
  send: "data-recorded-send",
  hidden: "data-recorded-hidden",
  /** A child of a shadow root. The file has a `<template shadowrootmode>` in its place. */
  shadow: "data-recorded-shadow",
};
