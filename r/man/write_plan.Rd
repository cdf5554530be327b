\name{write_plan}
\alias{write_plan}
\alias{field_list}
\title{Save a Plan, or List its Targets for the Field}
\description{
\code{write_plan} writes the kind of file that the extension names: \file{.html} is the report; \file{.svg}, \file{.png} and
\file{.pdf} are the plot; and \file{.csv}, \file{.tsv}, \file{.json}, \file{.xlsx}, \file{.graphml} and \file{.gexf} hold
everyone's opinions. A simulation has only the plot.

\code{field_list} gives a row for each target, group by group, with a stand-in and the reason.
}
\usage{
write_plan(x, path, anonymize = FALSE)
field_list(x, path = NULL, field_columns = NULL, anonymize = FALSE)
}
\arguments{
\item{x}{what \code{\link{target}}, \code{\link{evaluate}} or \code{\link{compare}} returned.}
\item{path}{the file to write. For a field list it ends in \file{.xlsx} or \file{.csv}.}
\item{field_columns}{columns of the table of people to add to those that the question uses.}
\item{anonymize}{whether to replace people's names.}
}
\details{
A file appears whole or not at all, and replaces no input or read-only file. It is no more readable to others than the inputs,
and only you can read one that was made from data in memory.

A result carries its network, so it can be written out after \code{\link{saveRDS}} too. It is then worked out again.
}
\value{\code{write_plan} returns \code{x}, invisibly. \code{field_list} returns a data frame.}
