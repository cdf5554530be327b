\name{target}
\alias{target}
\alias{evaluate}
\alias{compare}
\alias{simulate}
\alias{info}
\alias{arguments}
\alias{netsway}
\title{Plan an Intervention on Opinions}
\description{
People keep averaging their neighbours' opinions, and an opponent at -1 is linked to some of them.
\code{target} chooses whom we, at +1, should link to, and says how much better any other plan could be.
\code{evaluate} gives the outcome of a plan that you have. \code{compare} ranks methods and your own plans.
\code{simulate} runs the dynamics step by step, and \code{info} says what was read. \code{arguments} lists all that they take.
}
\usage{
target(x, ...)
evaluate(x, ...)
compare(x, ..., methods = NULL)
simulate(x, ...)
info(x, ...)
arguments(question = c("target", "evaluate", "compare", "simulate", "info"))
}
\arguments{
\item{x}{an \pkg{igraph} graph, a \pkg{network}, a dense or sparse adjacency matrix, a data frame, or the path of a file.
A data frame is read as its CSV would be. \code{simulate} passes anything else on to \code{\link[stats]{simulate}}.}
\item{...}{the question, in named arguments. Each flag of the \command{netsway} command is one, with \code{_} for \code{-}.
The usual ones are
\describe{
\item{\code{k}, \code{budget} or \code{goal}}{how many targets, how much to spend, or what to reach.}
\item{\code{opponent}}{the nodes that the opponent is linked to.}
\item{\code{targets}}{for \code{evaluate}: the plan's nodes, or an earlier plan.}
\item{\code{plan}}{for \code{compare}: a named list of plans.}
\item{\code{nodes}}{a data frame of people, with their ids in the column \code{id}, the first column or the row names.}
\item{\code{column}}{the column or vertex attribute for a role, as in \code{c(cost = "fee")}.}
\item{\code{by}}{columns or vertex attributes by which to group the outcome.}
\item{\code{where}, \code{missing}}{the rows to read and the codes for no answer, by column, as in \code{list(wave = 2)}.}
\item{\code{scale}}{the two ends of the opinions' scale, or its words in order.}
\item{\code{vary}, \code{hedge}}{other assumptions, as \code{"usual"} or \code{list(horizon = c(2, Inf))}, and whether to choose
the plan that holds up best under them.}
}}
\item{methods}{the names of the methods to run; by default, all that apply.}
\item{question}{the function whose arguments to list.}
}
\details{
The work is done by the \command{netsway} program. It is looked for in \code{getOption("netsway.program")}, then the
variable \env{NETSWAY_PROGRAM}, the \env{PATH} and Go's own \file{bin} folder.

Errors have the class \code{netsway_error}, and notes are warnings of class \code{netsway_warning}. Each has a \code{code}.
Data that can be read in several ways raise an error of class \code{netsway_question}. Each of its \code{questions} has a
\code{text} and \code{choices}. A choice is a list of arguments, with the attributes \code{text}, \code{people} and \code{ties}.

Someone whose row of a matrix is all \code{NA}, or whose only ties in a \pkg{network} are missing, did not answer. They are
taken to listen to those who named them, unless \code{nonresponse = "keep"}.
}
\value{
\code{target} and \code{evaluate} return a list of class \code{netsway_plan}, which has among others
\item{targets}{a data frame of the targets, in order, with the \code{id} and \code{gain} of each.}
\item{nodes}{a data frame of everyone's opinions before and after, in the order of the graph's vertices.}
\item{mean_opinion}{the mean opinion with the plan in place.}
\item{upper_bound}{a mean that no plan within the limit passes, or \code{NULL}.}
\item{optimal}{whether it is proved that no plan is better.}
\item{before_reply, after_reply}{with \code{reply}, opinions once the worst reply to no plan, and to this one, has come.}
\item{groups, scenarios}{data frames, with \code{by} and with \code{vary}.}

\code{compare} returns a data frame of class \code{netsway_comparison}, with a row for each method, the best first.
Its attribute \code{details} has the rest of the answer, with each method's plan in \code{results}.

\code{simulate} returns a list like a plan, with the data frames \code{course} and \code{opinions}, which have a row for each
step. \code{info} returns a list of figures, and any \code{questions}. \code{arguments} returns a data frame.
}
\seealso{\code{\link{plot.netsway_plan}}, \code{\link{write_plan}}}
\examples{
\dontshow{if (nzchar(Sys.which(Sys.getenv("NETSWAY_PROGRAM", "netsway")))) withAutoprint(\{}
ties <- data.frame(from = c("Ann", "Bo", "Cy"), to = c("Bo", "Cy", "Di"))
target(ties, k = 1, opponent = "Ann")
evaluate(ties, targets = "Di", opponent = "Ann")$nodes
compare(ties, k = 1, opponent = "Ann", methods = "exact", plan = list(hunch = "Di"))
\dontshow{\})}
}
