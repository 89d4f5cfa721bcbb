package sparql

import (
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// remedies go with what Virtuoso says of things that it cannot take.
var remedies = []struct{ words, remedy string }{
	{"xsd:duration can not be created", "publish with --profile dl, which writes a duration as text, or exclude the column"},
	{"Error RDFGE", "publish with --plain-wkt, or with --profile dl"},
	{"Error SR341", "the store has no room for this number: exclude the column"},
	{"memory exhausted", "use a smaller --batch-size"},
	{"SPARQL_UPDATE", "use an endpoint and a user that may update, such as /sparql-auth"},
	{"No permission to execute", "use an endpoint and a user that may update, such as /sparql-auth"},
}

// Check refuses a statement that would harm the store which answered the last query.
// After a NaN, Virtuoso's indexes lose triples and refuse new ones, in every graph.
func (c *Client) Check(s rdf.Statement) error {
	if datatype := s.Object.Datatype(); c.virtuoso && s.Object.Value() == "NaN" && (datatype == rdf.Double || datatype == rdf.XSD+"float") {
		return fmt.Errorf("the %s of %s is NaN, which is not sent to Virtuoso, as it would damage its indexes: "+
			"exclude the column, or leave out such rows with where", s.Predicate, s.Subject)
	}
	return nil
}

// refusal gives the store's own words, and a remedy if one is known.
func (c *Client) refusal(to *url.URL, status int, answer []byte) error {
	message := strings.TrimSpace(fmt.Sprintf("%s answered %d %s", Shown(to), status, http.StatusText(status)))
	words := c.words(answer)
	if words != "" {
		message += ": " + words
	}
	remedy := ""
	switch denied := status == http.StatusUnauthorized || status == http.StatusForbidden; {
	case denied && c.Credentials == Credentials{}:
		remedy = "give --user and --password-file, or --token-file"
	case denied:
		remedy = "check the credentials, and their right to update these graphs"
	case status == http.StatusRequestEntityTooLarge:
		remedy = "use a smaller --batch-size, or raise the server's limit"
	case to == c.QueryURL && *c.QueryURL == *c.UpdateURL && status/100 == 4:
		remedy = "if the store takes queries at another URL, give --query-endpoint"
	}
	for _, known := range remedies {
		if strings.Contains(words, known.words) {
			remedy = known.remedy
		}
	}
	if remedy != "" {
		message += " (" + remedy + ")"
	}
	return errors.New(message)
}

var markup = regexp.MustCompile(`(?is)<(script|style)\b.*?</(script|style)>|<[^>]*>`)

// words makes one short line of an answer, without any secret that it repeats.
func (c *Client) words(answer []byte) string {
	const most = 500
	text := c.withoutSecrets(string(answer))
	text, _, _ = strings.Cut(text, "\nSPARQL query:") // Virtuoso repeats the request
	if start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 100)])); strings.HasPrefix(start, "<html") || strings.HasPrefix(start, "<!doctype") {
		text = c.withoutSecrets(html.UnescapeString(markup.ReplaceAllString(text, " ")))
	}
	if text = strings.Join(strings.Fields(text), " "); len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

func (c *Client) withoutSecrets(text string) string {
	secrets := []string{c.Credentials.Token, c.Credentials.Password, c.UpdateURL.RawQuery, c.QueryURL.RawQuery}
	if c.Credentials.User != "" {
		secrets = append([]string{base64.StdEncoding.EncodeToString([]byte(c.Credentials.User + ":" + c.Credentials.Password))}, secrets...)
	}
	for _, secret := range secrets {
		if secret != "" {
			quoted := Text(secret) // as in JSON
			text = strings.NewReplacer(secret, "***", url.QueryEscape(secret), "***", quoted[1:len(quoted)-1], "***").Replace(text)
		}
	}
	return text
}
