\name{plot.netsway_plan}
\alias{plot.netsway_plan}
\alias{plot.netsway_comparison}
\alias{plot.netsway_simulation}
\alias{plot_scenarios}
\alias{draw}
\alias{summary.netsway_plan}
\alias{summary.netsway_comparison}
\title{Show a Result}
\description{
\code{plot} draws the outcome as targets are added, with a curve for each method, or a simulation's opinions step by step.
\code{plot_scenarios} draws the share of the best gain that a plan, and the simple rule, get under each assumption of \code{vary}.
\code{draw} draws the report's picture of the network.

\code{summary} gives the verdict, and sets everyone's opinions with the plan beside those without it. Against a reply, both
follow the attack. For a comparison, \code{draw} and \code{summary} show the best plan.
}
\usage{
\method{plot}{netsway_plan}(x, ...)
\method{plot}{netsway_comparison}(x, ...)
\method{plot}{netsway_simulation}(x, ...)
plot_scenarios(x, ...)
draw(x, labels = TRUE, anonymize = FALSE)
\method{summary}{netsway_plan}(object, ...)
\method{summary}{netsway_comparison}(object, ...)
}
\arguments{
\item{x, object}{what \code{\link{target}}, \code{\link{evaluate}}, \code{\link{compare}} or \code{\link{simulate}} returned.}
\item{...}{for the plots, named arguments of \code{\link[graphics]{matplot}}.}
\item{labels}{whether to name the targets.}
\item{anonymize}{whether to replace people's names.}
}
\value{
The plots return, invisibly, the values drawn. \code{draw} returns a data frame of the people drawn, with their \code{x} and \code{y}.
\code{summary} returns a list of \code{graph}, \code{verdict}, \code{opinions} and \code{groups}.
}
