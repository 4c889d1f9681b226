'use client';
import {
  Accordion,
  AccordionDetails,
  AccordionSummary,
  Alert,
  AppBar,
  Box,
  Breadcrumbs,
  Button,
  Card,
  CardContent,
  Chip,
  Collapse,
  Link,
  List,
  ListItem,
  ListItemText,
  Rating,
  Stack,
  Step,
  StepLabel,
  Stepper,
  Tab,
  Table,
  TableBody,
  TableCell,
  TableHead,
  TableRow,
  Tabs,
  TextField,
  Toolbar,
  Typography,
} from '@mui/material';
import { FERRIES, LISTING } from '../../../data';

export default function Page() {
  return (
    <>
      <AppBar position="static">
        <Toolbar component="nav">
          <Button color="inherit" href="/mantine">
            Site chrome
          </Button>
        </Toolbar>
      </AppBar>
      <Box component="main">
        <Breadcrumbs>
          <Link href="/modules">More chrome</Link>
        </Breadcrumbs>
        <Typography variant="h1">Ferries</Typography>
        <Typography>
          Day return{' '}
          <Box component="span" sx={{ textDecoration: 'line-through' }}>
            30 €
          </Box>{' '}
          22 €
        </Typography>
        <Typography sx={{ display: 'none' }}>Unseen offer</Typography>
        <Typography sx={{ display: { xs: 'block', md: 'none' } }}>Unseen on a desk</Typography>
        <Typography sx={{ display: { xs: 'none', md: 'block' } }}>Call us on weekdays</Typography>
        <Typography>
          Bicycles{' '}
          <Box component="span" sx={{ '&::before': { content: '"$"' } }}>
            5
          </Box>
          , in winter down to{' '}
          <Box component="span" sx={{ '&::before': { content: '"−"' } }}>
            8
          </Box>{' '}
          degrees
        </Typography>
        <Box sx={{ whiteSpace: 'pre', fontFamily: 'monospace' }}>{LISTING}</Box>
        <Rating value={4} readOnly />
        <Stack direction="row" spacing={1}>
          <Chip label="Dogs welcome" />
          <Chip label="Step free" />
        </Stack>
        <Alert severity="warning">Gales stop all sailings</Alert>
        <Collapse in={false}>Unseen until a script says so</Collapse>
        <Accordion>
          <AccordionSummary id="luggage" aria-controls="luggage-panel">
            How much luggage?
          </AccordionSummary>
          <AccordionDetails>Two bags each</AccordionDetails>
        </Accordion>
        <Accordion>
          <AccordionSummary>Is there food?</AccordionSummary>
          <AccordionDetails>Soup and rolls</AccordionDetails>
        </Accordion>
        <Tabs value={0}>
          <Tab label="Summer" />
          <Tab label="Winter" />
        </Tabs>
        <div role="tabpanel">Hourly sailings</div>
        <div role="tabpanel" hidden>
          Twice daily
        </div>
        <Stepper activeStep={0}>
          {['Choose', 'Pay'].map((label) => (
            <Step key={label}>
              <StepLabel>{label}</StepLabel>
            </Step>
          ))}
        </Stepper>
        <Card>
          <CardContent>
            <Typography variant="h2">Crew</Typography>
            <List>
              <ListItem>
                <ListItemText primary="Skipper" secondary="On the bridge" />
              </ListItem>
            </List>
          </CardContent>
        </Card>
        <TextField label="Your name" helperText="As on the ticket" />
        <Table stickyHeader>
          <TableHead>
            <TableRow>
              <TableCell>Route</TableCell>
              <TableCell>Adult</TableCell>
            </TableRow>
          </TableHead>
          <TableBody>
            {FERRIES.map(({ key, route, adult }) => (
              <TableRow key={key}>
                <TableCell>{route}</TableCell>
                <TableCell>{adult}</TableCell>
              </TableRow>
            ))}
          </TableBody>
        </Table>
      </Box>
    </>
  );
}
