package request

// UpgradeOptions restates, in place, the options of a request of version 1. Results, projects
// and sweeps all hold such options.
func UpgradeOptions(options map[string]any) {
	if options["recruit"] == true && options["lever"] == nil {
		options["lever"] = "recruit"
	}
	if options["recruit"] != true || options["lever"] == "recruit" { // any other lever was an error, and stays one
		delete(options, "recruit")
	}
}

// RecruitOfVersion1 is the switch that [UpgradeOptions] replaces, for reading a sweep's spec of that version.
func RecruitOfVersion1() *Option {
	return &Option{Name: "recruit", Key: "recruit", Value: on(func(*question) {})}
}
