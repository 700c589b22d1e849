import { lessonCommands as panel } from "../../messages/learn.ts";
import { tabCommands } from "../../messages/tab-commands.ts";
import { type Command, forPanel, forTabs } from "../dispatcher.ts";
import { beginLesson, beginProof, endLesson, endProof, learnFrom, noteFrame } from "./course.ts";

export const LESSON_COMMANDS: Command[] = [
  forPanel(panel.lesson, (tab, { lessons }) => lessons.of(tab)?.view ?? null),
  forPanel(panel.beginLesson, ({ tab, isRepair }, services) => beginLesson(services, tab, isRepair)),
  forPanel(panel.endLesson, ({ id }, services) => endLesson(services, id)),

  forTabs(tabCommands.repair, (_, services, tab) => beginLesson(services, tab, true)),
  forTabs(tabCommands.foundFrame, (address, services, tab) => noteFrame(services, tab, address)),
  forTabs(tabCommands.learnFrom, (recording, services, tab) => learnFrom(services, tab, recording)),
  forTabs(tabCommands.beginProof, (_, services, tab) => beginProof(services, tab)),
  forTabs(tabCommands.endProof, (outcome, services, tab) => endProof(services, tab, outcome)),
  forTabs(tabCommands.endLesson, (_, services, { id }) => endLesson(services, id)),
];
