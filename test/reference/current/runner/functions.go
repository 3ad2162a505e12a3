package main

import (
	"reflect"
	"regexp"

	"github.com/open-telemetry/opentelemetry-collector-contrib/pkg/ottl"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/filterprocessor"
	"github.com/open-telemetry/opentelemetry-collector-contrib/processor/transformprocessor"
)

type parameter struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

type function struct {
	Parameters   []parameter `json:"parameters"`
	Experimental bool        `json:"experimental"`
}

// Package paths and the context's type argument say nothing about a parameter.
var typeNoise = regexp.MustCompile(`\[\*[^\[\],]*TransformContext\]|\*[^\[\],]*TransformContext,|[\w./-]+\.`)

func describe[K any](factories []ottl.Factory[K]) map[string]function {
	functions := map[string]function{}
	for _, factory := range factories {
		parameters := []parameter{}
		if arguments := factory.CreateDefaultArguments(); arguments != nil {
			for field := range reflect.TypeOf(arguments).Elem().Fields() {
				parameters = append(parameters, parameter{field.Name, typeNoise.ReplaceAllString(field.Type.String(), "")})
			}
		}
		functions[factory.Name()] = function{parameters, factory.Experimental()}
	}
	return functions
}

// listFunctions gives the functions by processor, then context, then name.
func listFunctions() map[string]map[string]map[string]function {
	return map[string]map[string]map[string]function{
		"transform": {
			"span":      describe(transformprocessor.DefaultSpanFunctions()),
			"spanevent": describe(transformprocessor.DefaultSpanEventFunctions()),
			"log":       describe(transformprocessor.DefaultLogFunctions()),
			"metric":    describe(transformprocessor.DefaultMetricFunctions()),
			"datapoint": describe(transformprocessor.DefaultDataPointFunctions()),
			"exemplar":  describe(transformprocessor.DefaultExemplarFunctions()),
		},
		"filter": {
			"resource":  describe(filterprocessor.DefaultResourceFunctions()),
			"span":      describe(filterprocessor.DefaultSpanFunctions()),
			"spanevent": describe(filterprocessor.DefaultSpanEventFunctions()),
			"log":       describe(filterprocessor.DefaultLogFunctions()),
			"metric":    describe(filterprocessor.DefaultMetricFunctions()),
			"datapoint": describe(filterprocessor.DefaultDataPointFunctions()),
		},
	}
}
