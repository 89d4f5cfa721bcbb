// Oxigraph behind the SPARQL 1.1 protocol, on a port of loopback: node store.mjs PORT
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import oxigraph from 'oxigraph'

const store = new oxigraph.Store()
const results = 'application/sparql-results+json'

createServer(async (request, response) => {
  try {
    const body = await text(request)
    if (request.headers['content-type'] === 'application/sparql-update') {
      store.update(body)
      response.writeHead(204).end()
    } else {
      const answer = store.query(new URLSearchParams(body).get('query'), { results_format: results })
      response.writeHead(200, { 'content-type': results }).end(answer)
    }
  } catch (error) {
    response.writeHead(400).end(error.message)
  }
}).listen(Number(process.argv[2]), '127.0.0.1')
