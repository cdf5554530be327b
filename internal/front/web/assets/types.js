// @ts-check
// What the page and the server send each other. The Go types of the same names say more.

/**
 * @typedef {string | [string, string]} Target An id, or a pair of them.
 * @typedef {Record<string, any>} Options By key, in the form that each field's kind gives.
 * @typedef {{id: string, name: string}} Kept
 * @typedef {{who: Target, name: string, agreed: boolean, date?: string}} FieldAnswer
 * @typedef {{answer: FieldAnswer, earlier: FieldAnswer | null}} Recorded
 * @typedef {object} Project
 * @property {string} id
 * @property {string} network
 * @property {Record<string, string>} files
 * @property {Options} options
 * @property {Target[] | null} targets
 * @property {Kept[]} kept
 * @property {FieldAnswer[]} answers
 * @property {FieldAnswer[]} doubts
 * @property {string[]} field_columns
 *
 * @typedef {object} Opened One version of a project.
 * @property {string} version
 * @property {Project} project
 * @property {string} path
 * @property {Note | null} unsaved
 * @property {string[]} said
 * @property {boolean} asked
 * @property {boolean} pairs
 * @property {Record<string, string>} settings
 * @property {string[]} idle
 * @property {string[]} spare
 * @property {string} reading
 * @property {string} plan
 * @property {string} comparison
 *
 * @typedef {{do: string} & Record<string, any>} Edit
 * @typedef {{value: string, words: string}} Choice
 * @typedef {{key: string, kind: string, label: string, hint: string, section: string, default: string, choices: Choice[], reading: boolean}} Field
 * @typedef {{name: string, title: string, about: string}} Example
 * @typedef {{fields: Field[], variations: Choice[], examples: Example[], latest: string, resumed: boolean, folder: string, largestFile: number}} Start
 * @typedef {{id: string, network: string, saved?: string, agreed: number, refused: number, kept: number}} Entry
 * @typedef {{name: string, sum: string}} Given
 * @typedef {{kind: string, title: string, about: string, edit: Edit}} Use
 *
 * @typedef {{words: string, label: string, key: string, edit: Edit | null}} Fix
 * @typedef {{text: string, outcome: string, key: string, edit: Edit | null}} Reply
 * @typedef {{code: string, text: string, remedy: string, fixes: Fix[], questions: {text: string, replies: Reply[]}[]}} Note
 *
 * @typedef {{heading: string, question: string, role: string, words: string}} Column
 * @typedef {object} Sheet
 * @property {string} key
 * @property {string} file
 * @property {string[]} parts
 * @property {string} part
 * @property {Choice[]} menu
 * @property {Column[]} columns
 * @property {string[][]} rows
 * @property {boolean} isGraph
 * @property {string[]} weights
 * @property {string} weight
 * @typedef {{name: string, groups: number, values: string[]}} Attribute
 * @typedef {object} Preview
 * @property {Sheet[]} sheets
 * @property {string} summary Empty if the files could not be read.
 * @property {string} instance
 * @property {boolean} survey
 * @property {Attribute[]} attributes
 * @property {Note[]} notes
 *
 * @typedef {{Name: string, Value: string}} Fact
 * @typedef {{target: Target, name: string, agreed: boolean, note: string, reason: string, gain: string, cost: string}} ShownTarget
 * @typedef {object} Answer
 * @property {string} headline
 * @property {string[]} lead
 * @property {Note[]} cautions
 * @property {string} key
 * @property {boolean} stopped
 * @property {Note[]} notes
 * @property {ShownTarget[]} targets
 * @property {Fact[]} changes
 * @property {Fact[]} figures
 * @property {string} details
 * @property {string} command
 * @property {string} python
 * @typedef {{figures: Record<string, Fact[]>, differences: Record<string, Fact[]>}} Comparison
 *
 * @typedef {{drawing: string, data: any}} Picture The data is for the scripts shared with the report.
 * @typedef {{id: string, name: string, opponent: boolean, ours: boolean}} Person
 * @typedef {{stage: string, done?: number, total?: number}} Progress
 */

export {};
