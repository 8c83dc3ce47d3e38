// The examples, which web/build copies from web/examples and from corpus.

import { button, element } from "../../src/report/html/script/dom.js";

const EXAMPLES = [
  {
    name: "arts-centre.ics",
    title: "An arts centre’s programme",
    about: "It looks fine, but four dates go wrong",
  },
  {
    name: "conference.ics",
    title: "A conference",
    about: "No faults. Try the week view",
  },
  { name: "team.jcal", title: "A team’s calendar as jCal", about: "Faults in JSON, to fix and then convert" },
  {
    name: "invitation.eml",
    title: "A mailed invitation",
    about: "A calendar inside a mail, checked as iMIP",
  },
];

export function exampleButtons(open: (name: string) => void): HTMLElement[] {
  return EXAMPLES.map(({ name, title, about }) => {
    const choose = () => {
      open(name);
    };
    return button({}, choose, element("b", {}, title), " ", about);
  });
}

export async function fetchExample(name: string): Promise<File> {
  const response = await fetch(`examples/${name}`);
  if (!response.ok)
    throw new Error(`The example could not be loaded: the server answered ${String(response.status)}.`);
  return new File([await response.blob()], name);
}
