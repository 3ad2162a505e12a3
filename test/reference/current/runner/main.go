// Command runner answers questions about the Collector's processors and OTTL: one JSON request
// a line on stdin, one JSON answer a line on stdout, in order. Its arguments are feature gates.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"go.opentelemetry.io/collector/featuregate"
)

type request struct {
	Operation  string           `json:"operation"`
	Signal     string           `json:"signal"`
	Input      json.RawMessage  `json:"input"`
	Processors []processorEntry `json:"processors"`
	Statements []string         `json:"statements"`
	Condition  string           `json:"condition"`
	Iterations int              `json:"iterations"`
	Fresh      bool             `json:"fresh"`
}

type answer struct {
	Output    any    `json:"output,omitempty"`
	LoadError string `json:"loadError,omitempty"`
	RunError  string `json:"runError,omitempty"`
	Panic     string `json:"panic,omitempty"`
	// BadRequest is the asker's mistake, which must never be recorded as the Collector's answer.
	BadRequest string `json:"badRequest,omitempty"`
}

// Some rules never end in the Collector, such as a copy_metric that matches its own copies.
const timeLimit = 30 * time.Second

// Others recurse without end, which at Go's own limit takes a gigabyte to find out.
const stackLimit = 64 << 20

func giveUp() {
	fmt.Fprintln(os.Stderr, "the Collector did not finish within", timeLimit)
	os.Exit(1)
}

func respond(question request) (result answer) {
	defer func() {
		if cause := recover(); cause != nil {
			result = answer{Panic: fmt.Sprint(cause)}
		}
	}()
	switch question.Operation {
	case "process":
		defer time.AfterFunc(timeLimit, giveUp).Stop()
		return process(question)
	case "functions":
		return answer{Output: listFunctions()}
	case "benchmark":
		return benchmark(question)
	}
	return answer{BadRequest: "unknown operation " + question.Operation}
}

func serve() error {
	for _, gate := range os.Args[1:] {
		if err := featuregate.GlobalRegistry().Set(gate, true); err != nil {
			return err
		}
	}
	decoder := json.NewDecoder(os.Stdin)
	decoder.UseNumber()
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	for {
		var question request
		if err := decoder.Decode(&question); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := encoder.Encode(respond(question)); err != nil {
			return err
		}
	}
}

func main() {
	debug.SetMaxStack(stackLimit)
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
