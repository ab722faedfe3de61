package main

import (
	"errors"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/axislife/axislife/internal/config"
)

const (
	localConfig  = "axislife.yaml"
	systemConfig = "/etc/axislife/axislife.yaml"
)

// configFlag is the -c flag of a command that reads a configuration.
type configFlag struct{ given string }

func addConfigFlag(cmd *cobra.Command) *configFlag {
	flag := new(configFlag)
	cmd.Flags().StringVarP(&flag.given, "config", "c", "", "the configuration `file` (default $AXISLIFE_CONFIG, "+localConfig+" or "+systemConfig+")")
	_ = cmd.MarkFlagFilename("config", "yaml", "yml") // It fails only for an unknown flag.
	return flag
}

// path is empty where no file is named and none is in a usual place.
func (f *configFlag) path() string {
	if f.given != "" {
		return f.given
	}
	if named := os.Getenv("AXISLIFE_CONFIG"); named != "" {
		return named
	}
	for _, usual := range []string{localConfig, systemConfig} {
		if _, err := os.Stat(usual); !errors.Is(err, fs.ErrNotExist) {
			return usual
		}
	}
	return ""
}

// load reads the file. Every error is a usageError.
func (f *configFlag) load(purpose config.Purpose) (*config.Config, error) {
	path := f.path()
	if path == "" {
		return nil, usageErrorf("there is no %s here or in /etc/axislife\nname a configuration with -c, or write one with 'axislife init'", localConfig)
	}
	loaded, err := config.LoadFor(purpose, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, usageErrorf("there is no file %s\ncheck the name, or write a configuration with 'axislife init'", path)
	case err != nil:
		return nil, usageError{err}
	}
	return loaded, nil
}
