/**
 * The messages between the page and Python, as types.
 *
 * The page sends one request at a time, `{do: NAME, ...arguments}`. Python answers with any number
 * of `{progress: [done, total]}`, and then with `{value}` or `{error}`. Bytes travel as base64.
 * The other side is in `hpbasic/web/service/`.
 */

/**
 * What a person works on, and what a share link holds.
 * @typedef {object} Work
 * @property {string} name
 * @property {string} program
 * @property {string} data
 * @property {string} arithmetic
 * @property {string} columns
 * @property {string} group
 * @property {string} firstReplies One on each row.
 * @property {string} lastReplies
 * @property {string} watch The variables that Explain follows.
 * @property {string} keepGoing Whether to go on after errors 100 to 107. Empty for no.
 * @property {string} keys The function keys, as SAVE KEY writes them.
 */

/**
 * @typedef {string | string[]} Reply To INPUT: a typed line, or the cells of a pasted row.
 * @typedef {{name: string, image: string}} Cassette
 * @typedef {Record<string, Cassette>} Drives The cassettes, by their drives' select codes.
 * @typedef {{number: string, kind: string, title: string, entries: string[]}} TapeFile
 * @typedef {{form: string, help: string}} Topic
 * @typedef {{spans: [kind: string, start: number, end: number][], help: Topic[]}} ColouredRow
 * @typedef {{kind: string, row: number, line: number?, column: number?, message: string}} Note
 * @typedef {{name: string, title: string, base: number, width: number}} Machine
 */

/**
 * New strokes of the pen, each a list x, y, x, y... If `joined`, the first continues the last one
 * sent. If `wiped`, they start a new sheet. `shape` is the sheet's height over its width.
 * @typedef {{strokes: number[][], joined: boolean, wiped: boolean, shape: number}} PenMoves
 */

/**
 * A program or keys are the person's `own` if they are not just as a cassette or a file holds them.
 * @typedef {{kind: "printed", lines: string[]}
 *   | {kind: "started"}
 *   | {kind: "display", text: string}
 *   | {kind: "pen"} & PenMoves
 *   | {kind: "message", tone: string, text: string, line: number?}
 *   | {kind: "typed", text: string}
 *   | {kind: "program", text: string, erased: boolean, own: boolean}
 *   | {kind: "keys", text: string, labels: Record<string, string>, own: boolean}
 *   | {kind: "arithmetic", name: string}
 *   | {kind: "cassette", drive: string, cassette: Cassette?}
 *   | {kind: "file", name: string, content: string}
 *   | {kind: "report", report: Report}
 *   | {kind: "beep"}} Happening
 */

/**
 * What the calculator did in one short spell of work, and how it was left.
 * @typedef {object} Turn
 * @property {"running" | "reply" | "halted"} state
 * @property {number} pause The milliseconds to wait before asking it to go on.
 * @property {number?} line The line at which a halted run would go on, or whose INPUT waits.
 * @property {boolean} isBrisk Whether a program runs that has no statement that can take long.
 * @property {string} wanted What that INPUT asks for.
 * @property {Reply[]} replies Those typed since the run began.
 * @property {Happening[]} events
 */

/**
 * A printed number that is wrong, or whose true value is not known. Columns count from 0.
 * @typedef {object} Mark
 * @property {number} row
 * @property {number} column
 * @property {string} text
 * @property {[start: number, end: number]} wrong The wrong digits, as a slice of `text`.
 * @property {string?} exact The true value, or "none" if there is none. Null if it is not known.
 * @property {number?} digits How many are correct.
 * @property {{line: number, remark: string}[]} blamed
 * @property {string} sentence
 */

/**
 * @typedef {object} Report
 * @property {string} article HTML, in which Python has escaped all the user's text.
 * @property {string} page The same, as a page to hand out.
 * @property {string[]} [paper]
 * @property {Mark[]} [marks]
 * @property {Partial<Work>} [work] For a fit, the program that did it and its data.
 */

/**
 * @typedef {{kind: "program", name: string, text: string, notes: Note[]}
 *   | {kind: "table", name: string, text: string}
 *   | {kind: "cassette", name: string, image: string}
 *   | {kind: "choice", name: string, choices: string[]}} Opened
 */

/**
 * @typedef {{title: string, summary: string, work: Partial<Work>}} Example
 * @typedef {{tool: string, work: Partial<Work>, bits: number[]?}} Exercise
 * @typedef {{title: string, question: string, html: string, exercises: Exercise[]}} Lesson
 * @typedef {{examples: Example[], lessons: Lesson[], fit: Record<string, string>}} Library
 */

/**
 * The file `start.json`: all that the page needs before Python has loaded.
 * @typedef {object} Start
 * @property {boolean} local Whether Python runs on this computer, and not in the browser.
 * @property {string} version
 * @property {Partial<Work>} work For the first visit.
 * @property {Record<string, ColouredRow>} rows The colours of that program.
 * @property {Machine[]} machines
 * @property {number} largestFile In bytes.
 * @property {number} largestScan The same for a PDF file or a picture.
 * @property {{id: string, opened: Opened}?} source The file named on the command line.
 */

/**
 * @typedef {{work: Work, drives: Drives}} Setting
 * @typedef {Setting & {replies: Reply[], bits?: number[]}} Experiment
 */

/**
 * Each request's arguments, and the value of its answer.
 * @typedef {object} Requests
 * @property {[{}, null]} ping
 * @property {[{rows: string[]}, ColouredRow[]]} colour
 * @property {[{program: string}, Note[]]} check
 * @property {[Setting & {text: string, pace: boolean}, Turn]} enter
 * @property {[{pace: boolean}, Turn]} advance
 * @property {[{}, Turn]} stop
 * @property {[{}, null]} clear
 * @property {[{}, null]} new_sheet
 * @property {[{}, string]} sheet
 * @property {[Cassette, TapeFile[]]} catalogue
 * @property {[{name: string, content: string, listing: number?, table: boolean}, Opened]} open_file
 * @property {[{name: string, program: string}, Opened]} repair
 * @property {[Experiment, Report]} explain
 * @property {[Experiment, Report]} compare
 * @property {[Experiment, Report]} sweep
 * @property {[{fields: Record<string, string>, arithmetic: string}, Report]} fit
 */

/**
 * @typedef {{progress: [done: number, total: number]}
 *   | {loaded: number}
 *   | {value: unknown}
 *   | {error: string}
 *   | {lost: string}} Answer
 */

export {};
