const { createServer } = require('node:http');
const { serve } = require('./control.cjs');
const { loadOrder } = require('./work.cjs');

serve(createServer((request, response) => response.end(JSON.stringify(loadOrder(request.url.slice(8))))));
