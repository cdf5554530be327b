package netsway

// Perturbed lets the tests see the data of a trial.
var Perturbed = (*Problem).perturbed
