/** The engine gives groups their colours because it paints scatter plots itself. All read on both themes. */

export const SINGLE_COLOUR = "#6271e3";
export const ROLE_COLOURS = { other: "#7c8494", missing: "#b9bec9" };

// The first seven are after Okabe and Ito's colour-blind-safe palette.
export const LEVEL_COLOURS = [
  "#2b8bd6",
  "#e2920a",
  "#0f9f78",
  "#cc79a7",
  "#d55e00",
  "#56b4e9",
  "#d4c028",
  "#8468d9",
  "#8c6d5a",
  "#6b8e23",
];

const RAMP = ["#6a4cc0", "#2b7fd6", "#1fa99a", "#8bbf3f", "#f0b323"];

export const channelsOf = (colour: string) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** From violet at 0 to amber at 1, ever lighter. */
export function rampColour(share: number): string {
  const place = share * (RAMP.length - 1);
  const [from, to] = [Math.floor(place), Math.ceil(place)].map((stop) => channelsOf(RAMP[stop]));
  const mixed = from.map((channel, index) => Math.round(channel + (place % 1) * (to[index] - channel)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
