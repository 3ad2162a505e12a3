package main

import (
	"encoding/json"
	"fmt"

	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/attributesprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/filterprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/probabilisticsamplerprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/redactionprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/resourceprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/transformprocessor"
	"go.opentelemetry.io/collector/component"
	"go.opentelemetry.io/collector/component/componenttest"
	"go.opentelemetry.io/collector/confmap"
	"go.opentelemetry.io/collector/processor"
)

// Only processors that answer before they return: those with timers need the whole Collector.
var factories = map[string]processor.Factory{
	"attributes":            attributesprocessor.NewFactory(),
	"filter":                filterprocessor.NewFactory(),
	"probabilistic_sampler": probabilisticsamplerprocessor.NewFactory(),
	"redaction":             redactionprocessor.NewFactory(),
	"resource":              resourceprocessor.NewFactory(),
	"transform":             transformprocessor.NewFactory(),
}

type processorEntry struct {
	Type string `json:"type"`
	// Config is a JSON object, or YAML text.
	Config any `json:"config"`
}

type configuredProcessor struct {
	factory  processor.Factory
	settings processor.Settings
	config   component.Config
}

// withYAMLNumbers gives numbers the types that they have when the Collector reads them from a file.
func withYAMLNumbers(value any) any {
	switch typed := value.(type) {
	case json.Number:
		if whole, err := typed.Int64(); err == nil {
			return int(whole)
		}
		fraction, _ := typed.Float64()
		return fraction
	case []any:
		for index, item := range typed {
			typed[index] = withYAMLNumbers(item)
		}
	case map[string]any:
		for key, item := range typed {
			typed[key] = withYAMLNumbers(item)
		}
	}
	return value
}

func readConfig(value any) (*confmap.Conf, error) {
	var retrieved *confmap.Retrieved
	var err error
	if text, isText := value.(string); isText {
		retrieved, err = confmap.NewRetrievedFromYAML([]byte(text))
	} else {
		retrieved, err = confmap.NewRetrieved(withYAMLNumbers(value))
	}
	if err != nil {
		return nil, err
	}
	return retrieved.AsConf()
}

func configure(factory processor.Factory, value any) (configuredProcessor, error) {
	result := configuredProcessor{
		factory: factory,
		config:  factory.CreateDefaultConfig(),
		settings: processor.Settings{
			ID:                component.NewID(factory.Type()),
			TelemetrySettings: componenttest.NewNopTelemetrySettings(),
		},
	}
	conf, err := readConfig(value)
	if err == nil {
		err = conf.Unmarshal(&result.config)
	}
	if err == nil {
		err = confmap.Validate(result.config)
	}
	if err != nil {
		return result, fmt.Errorf("%s: %w", factory.Type(), err)
	}
	return result, nil
}
