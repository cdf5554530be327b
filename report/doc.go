// Package report turns a plan into something to show: a web page that opens offline
// ([HTML]), every node's opinion for a spreadsheet or Gephi ([Export]), a figure
// of the outcome ([Plot]) or of the network ([Draw]), and a list for the field ([FieldList]).
//
// A format is named by its file extension, in any case and with or without the dot.
package report
