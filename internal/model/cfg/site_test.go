package cfg_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/model/cfg"
)

// declare stands for a method of a builder. It finds the place of its caller in two ways.
func declare() (cfg.Site, cfg.Place) {
	_, file, line, _ := runtime.Caller(1)
	return cfg.Caller(), cfg.Place{File: file, Line: line}
}

func TestSites(t *testing.T) {
	site, want := declare()
	if site.Place() != want || !site.InGo() || !strings.HasSuffix(site.Function(), ".TestSites") {
		t.Errorf("got %v in %s, want %v", site.Place(), site.Function(), want)
	}
	site = cfg.SiteAt("calc.y", 7)
	if site.Place() != (cfg.Place{File: "calc.y", Line: 7}) || site.InGo() || site.Function() != "" {
		t.Errorf("got %v in %q, want calc.y:7", site.Place(), site.Function())
	}
	if place := new(cfg.Site).Place(); place != (cfg.Place{}) {
		t.Errorf("the zero Site is at %v", place)
	}
}
